"""How often `audit` names the slips of random pricers that share no code with it, and how often it is sure and wrong.

`python -m benchmarks.slips` takes a first seed and a number of seeds. The audit was tuned on seeds below 1000.
"""

import sys
from collections import Counter
from pathlib import Path
from time import process_time

import numpy as np

from vgcore import FRFT, Market, VarianceGamma, audit, price

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from faulty import KINDS, faulty  # type: ignore[import-not-found]


def seconds_for(rows: int) -> float:
    """Return the time of an audit of so many prices, which are undiscounted and come from a sum that is cut short."""
    case = VarianceGamma(0.2, 0.3, -0.1), Market(100.0, 0.05), np.linspace(70, 130, rows), 0.25
    prices = np.exp(0.05 * 0.25) * price(*case, method=FRFT(n=128)).price
    start = process_time()
    audit(*case, np.round(prices, 6))
    return process_time() - start


def main(first: int = 1000, count: int = 12) -> None:
    totals: Counter[str] = Counter()
    times = []
    for name, (findings, _) in KINDS.items():
        wanted, others = set(findings.split()), Counter[str]()
        for seed in range(first, first + count):
            case, prices = faulty(name, seed)
            start = process_time()
            found = audit(
                VarianceGamma(*case[:3]), Market(*case[3:6]), case.strike, case.maturity, prices, kind=case.kind
            )
            times.append(process_time() - start)
            is_right, is_sure = set(found.findings) == wanted, found.confidence == "sure"
            totals.update({"slips": bool(wanted), "named": is_right and bool(wanted), "sure": is_sure})
            totals.update({"wrong": is_sure and not set(found.findings) <= wanted})
            if not is_right:
                others[f"{' and '.join(found.findings) or found.finding} ({found.confidence}, seed {seed})"] += 1
        print(f"{name:<24}{count - others.total():>3} of {count}   {', '.join(others)}", flush=True)
    print("Named {named} of {slips}. Of {sure} sure findings, {wrong} were wrong.".format_map(totals))
    print(f"Processor seconds an audit: median {np.median(times):.2f}, 95th percentile {np.percentile(times, 95):.2f}")
    usual, largest = map(seconds_for, (20, 10_000))
    print(f"One pricer: {usual:.2f} s for 20 rows, and {largest:.2f} s for 10,000, or {largest / usual:.1f} times that")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
