"""How `audit` does on slips that it was not built for, and whether it accuses a sound pricer.

What it says of a mutant is checked on prices that it never saw: a named slip on another model, market and maturity, and
whatever it measured on other strikes. `python -m benchmarks.mutants` takes a first seed and the two numbers of runs.
"""

import sys
from collections import Counter
from multiprocessing import Pool
from pathlib import Path

import numpy as np

from vgcore import Market, VarianceGamma
from vgcore.auditing.evidence import Evidence, rms
from vgcore.auditing.hypotheses import free_numbers, run
from vgcore.auditing.measurements import find_breaches, straight_errors, straight_prices
from vgcore.auditing.slip import Hypothesis
from vgcore.auditing.verdicts import Verdict, verdict
from vgcore.cases import Cases
from vgcore.numerics.arrays import Array

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from faulty import Case, cosines, line_sum, noisy  # type: ignore[import-not-found]
from mutants import easy_case, mutant  # type: ignore[import-not-found]
from slipped import mixture  # type: ignore[import-not-found]

A_CAUSE_LEAVES, A_MEASUREMENT_LEAVES = 0.05, 0.15  # at most, of the error of the unseen prices


def _cases(case: Case) -> Cases:
    return Cases.of(VarianceGamma(*case[:3]), Market(*case[3:6]), case.strike, case.maturity, case.kind)


def _audited(case: Case, prices: Array) -> Verdict:
    with np.errstate(all="ignore"):
        return verdict(Evidence.of(_cases(case), prices, np.zeros(prices.size)))


def _leaves(hypothesis: Hypothesis, case: Case, prices: Array) -> float:
    with np.errstate(all="ignore"):
        return float(rms(run([hypothesis], _cases(case))[0] - prices) / rms(mixture(*case) - prices))


def of_a_mutant(seed: int) -> tuple[str, str]:
    """Return what the audit made of one mutant, and the mutant in words."""
    words, pricer, case = mutant(seed)
    rng = np.random.default_rng([seed, 1])
    found = _audited(case, pricer(case).round(rng.choice([4, 6, 10])))
    between = case._replace(strike=case.strike[:-1] + 0.37 * np.diff(case.strike))
    if found.findings:
        others = (easy_case(rng) for _ in range(20))
        is_general = not free_numbers(found.hypothesis) and not any(slip.slack for slip in found.hypothesis)
        unseen = next((one for one in others if is_general and np.isfinite(pricer(one)).all()), between)
        is_true = found.finding != "noise" and _leaves(found.hypothesis, unseen, pricer(unseen)) < A_CAUSE_LEAVES
        outcome = "a true cause" if is_true else f"a false cause, {found.confidence}"
    elif hypothesis := (found.shift,) if found.shift else found.nearest and found.nearest.hypothesis:
        is_true = _leaves(hypothesis, between, pricer(between)) < A_MEASUREMENT_LEAVES
        outcome = "a true measurement" if is_true else "a false measurement"
    elif line := straight_prices(found.evidence) or straight_errors(found.evidence):
        values = pricer(between) - (0 if straight_prices(found.evidence) else mixture(*between))
        with np.errstate(all="ignore"):
            left = rms(values - line.level - line.slope * between.strike)
            is_true = bool(left <= A_MEASUREMENT_LEAVES * rms(values) + 1e-4)
        outcome = "a true measurement" if is_true else "a false measurement"
    else:
        outcome = "an arbitrage shown" if np.any(find_breaches(found.evidence)) else "only its implied volatility"
    return outcome, f"seed {seed}, {words}: {found.findings}"


def of_a_sound_pricer(seed: int) -> tuple[str, str]:
    """Return what the audit made of a sound pricer. Three in four are simulations."""
    case = easy_case(rng := np.random.default_rng([seed, 2]))._replace(kind=rng.choice(["call", "put"]))
    exact = (lambda: mixture(*case), lambda: line_sum(*case, 0.5, 0.1, 2**15), lambda: cosines(*case, 2**13, 14))
    prices = noisy(case, rng) if seed % 4 else exact[seed % 3]()
    found = _audited(case, prices.round(rng.choice([2, 4, 6])))
    return f"accused ({found.confidence})" if set(found.findings) - {"noise"} else found.finding, f"seed {seed}"


def main(first: int = 1000, mutants: int = 300, sound: int = 200) -> None:
    with Pool() as pool:
        for name, judge, count in (("mutants", of_a_mutant, mutants), ("sound pricers", of_a_sound_pricer, sound)):
            outcomes = pool.map(judge, range(first, first + count), chunksize=1)
            for outcome, words in outcomes:
                if "false" in outcome or "accused" in outcome:
                    print(f"  {outcome}: {words}")
            counts = Counter(outcome for outcome, _ in outcomes).most_common()
            print(f"Of {count} {name}: {'; '.join(f'{number} {outcome}' for outcome, number in counts)}.", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
