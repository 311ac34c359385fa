"""Practice: each puzzle is what it says, and has one defensible answer."""

import re

import numpy as np
import pytest
from every_page import Scenario
from plotted import traces, unmarked
from slipped import mixture
from visiting import press, scenario, text

from vgdash.pages.practice import feedback, picture
from vgdash.pages.practice.faults import FAULTS
from vgdash.pages.practice.pricer import STRIKES, errors
from vgdash.pages.practice.puzzles import puzzle
from vgdash.scenario.changes import changed

NUMBERS = range(1, 301)
CURES = {
    "truncation": lambda s: {"puzzle_n": "16"},
    "aliasing": lambda s: {"puzzle_n": "4", "puzzle_eta": "4"},
    "inadmissible_alpha": lambda s: {"puzzle_alpha": s.alpha / 2},
    "sound": lambda s: {},
}


def written_apart(pricer, strikes):
    """The textbook's Carr-Madan in the plain log-strike, with the slip made in the code itself."""
    s, slip, eta = pricer.scenario, pricer.slip, pricer.eta
    theta, q = s.theta * (-1 if slip == "theta_sign" else 1), s.dividend * (slip != "no_dividend")
    omega = np.log(1 - theta * s.nu - s.sigma**2 * s.nu / 2) / s.nu * (slip != "no_omega")
    u, a, log_forward = eta * np.arange(pricer.n), s.alpha, np.log(s.spot) + (s.rate - q) * s.maturity
    v = u - (a + 1) * 1j
    bracket = 1 - 1j * theta * s.nu * v + s.sigma**2 * s.nu * v * v / 2
    psi = np.exp(1j * v * (log_forward + omega * s.maturity)) * bracket ** (-s.maturity / s.nu)
    psi *= np.exp(-s.rate * s.maturity * (slip != "undiscounted")) / (a * a + a - u * u + 1j * (2 * a + 1) * u)
    psi[0] *= 1 if slip == "first_weight" else 0.5

    def calls(k):
        return np.exp(-a * k) / np.pi * eta * (np.exp(-1j * np.outer(k, u)) @ psi).real

    if slip != "interpolation":
        return calls(np.log(strikes))
    spacing = 2 * np.pi / (pricer.n * eta)
    low = log_forward + spacing * np.floor((np.log(strikes) - log_forward) / spacing)
    share = (strikes - np.exp(low)) / (np.exp(low + spacing) - np.exp(low))
    return (1 - share) * calls(low) + share * calls(low + spacing)


def worst_after(number, **experiments):
    return np.abs(errors(picture.attempt(Scenario(puzzle=number, **experiments)).now)).max()


def diagnosis(number):
    """What a reader concludes from the page's controls alone, by a tree of questions of their own."""
    before = worst_after(number)
    if before < 0.01:
        return "sound"

    def left(**experiments):
        return worst_after(number, **experiments) / before

    if left(puzzle_n="2") < 0.7:
        return "truncation" if left(puzzle_maturity="4") < 0.2 else "interpolation"
    finer, lower = left(puzzle_eta="2"), left(puzzle_alpha=puzzle(number).pricer.scenario.alpha / 2)
    if lower < 0.2 and finer > 0.2:
        return "inadmissible_alpha"
    if finer < 0.7:
        return "aliasing" if finer < 0.2 else "first_weight"
    zeros = {"undiscounted": "puzzle_no_rate", "no_dividend": "puzzle_no_dividend", "theta_sign": "puzzle_no_skew"}
    (found,) = [name for name, switch in zeros.items() if left(**{switch: True}) < 0.2] or ["no_omega"]
    return found


def has_its_symptom(slip, error):
    return {
        "truncation": error.min() < 0 < error.max(),
        "aliasing": error.min() > 0.8 * error.max(),
        "interpolation": -0.05 * error.max() < error.min() < 0.2 * error.max(),
        "first_weight": error.min() > 0 and error[0] > error[-1],
        "theta_sign": error.min() < 0 < error.max(),
        "undiscounted": error[0] > 0.98 * error.max() > 0,
        "no_dividend": error[0] > 0.98 * error.max() > 0,
        "no_omega": abs(error[0]) > 0.9 * np.abs(error).max(),
    }.get(slip, True)


def check_the_symptom(number, pricer):
    """Each clause of the feedback holds for the errors, which are checked against a pricer written apart."""
    said, error, s = feedback.verdict(pricer, pricer.slip)[-1], errors(pricer), pricer.scenario
    size = np.abs(error).max()
    crossings = np.count_nonzero(np.diff(np.sign(error[np.abs(error) > size / 20])))
    claims = {
        "far under a cent": size < 0.001,
        "too high by about the same": error.min() > 0.9 * size,
        "are too high, and": error.min() >= -size / 20,
        "are too low, and": error.max() <= size / 20,
        "too high at low strikes": crossings == 1 and error.argmax() < error.argmin(),
        "too low at low strikes": crossings == 1 and error.argmin() < error.argmax(),
        "ripple between": crossings >= 4,
        "have both signs": error.min() < 0 < error.max(),
    }
    assert [holds for words, holds in claims.items() if words in said] == [True], (number, said)
    for strike in re.findall(r"largest error is at K = (\d+\.?\d+)", said):
        assert abs(error[float(strike) == STRIKES]) == [size], (number, said)
    if pricer.slip == "aliasing":
        copy = s.spot * np.exp(-s.dividend * s.maturity - 2 * np.pi * s.alpha / pricer.eta)
        assert error == pytest.approx(copy, rel=0.2), number


def check_the_cures(number, pricer):
    """Each cure that is named is among the page's controls, and cures."""
    mends = {f"choose “{fault.mend}”": {"puzzle_mend": name} for name, fault in FAULTS.items() if fault.mend}
    buttons = {
        label: {one.name: key} for one in (Scenario.puzzle_n, Scenario.puzzle_eta) for key, label in one.options.items()
    }
    assert bool(feedback.cures(pricer)) == (pricer.slip != "sound"), number
    for cure in feedback.cures(pricer):
        if cure.startswith("press "):
            moves = {name: key for label in cure[6:].split(" and ") for name, key in buttons[label].items()}
        else:
            moves = mends.get(cure) or {"puzzle_alpha": float(re.fullmatch(r"(?:raise|lower) α to (.+)", cure)[1])}
        assert picture.attempt(Scenario(puzzle=number, **moves)).is_cured, (number, cure)


def test_the_feedback_finds_an_error_that_is_largest_far_from_the_money():
    for number in (2, 230):
        said = feedback.symptom(puzzle(number).pricer)
        assert "near the money" not in said and float(re.search(r"K = (.+)\.", said)[1]) < 80


@pytest.mark.parametrize("first", NUMBERS[::100])
def test_each_puzzle_is_a_real_pricer_with_one_defensible_answer_and_a_cure(first):
    seen = set()
    for number in range(first, first + 100):
        pricer, answers = puzzle(number)
        s, strikes, error = pricer.scenario, STRIKES[::30], errors(pricer)
        exact = mixture(s.sigma, s.nu, s.theta, s.spot, s.rate, s.dividend, strikes, s.maturity)
        assert error[::30] == pytest.approx(written_apart(pricer, strikes) - exact, abs=1e-4), number
        assert diagnosis(number) == pricer.slip and pricer.slip in answers, number
        assert has_its_symptom(pricer.slip, error), (number, pricer.slip)
        cure = CURES.get(pricer.slip, lambda _, slip=pricer.slip: {"puzzle_mend": slip})(s)
        assert picture.attempt(Scenario(puzzle=number, **cure)).is_cured, number
        check_the_symptom(number, pricer)
        check_the_cures(number, pricer)
        seen.add(pricer.slip)
    assert seen == set(FAULTS) == set(Scenario.puzzle_answer.options) - {"none"}


def test_a_number_keeps_its_puzzle_and_early_ones_are_easy():
    pricer = puzzle(13).pricer
    assert (pricer.scenario.sigma, pricer.scenario.alpha, *pricer[1:]) == (0.31, 0.4, 2048, 0.2, "no_omega")
    assert [len(puzzle(number).answers) for number in (1, 5, 6, 10, 11)] == [3, 3, 5, 5, 10]


@pytest.mark.parametrize("number", range(1, 11))
def test_every_wrong_answer_is_told_why_and_the_mechanism_waits_for_an_answer(number):
    slip = puzzle(number).pricer.slip
    assert {trace["xaxis"] for trace in traces(picture.picture(Scenario(puzzle=number)))} == {"x"}
    for answer in FAULTS:
        first = feedback.verdict(puzzle(number).pricer, answer)[0]
        assert first.startswith("**Right") if answer == slip else ("In fact" in first or "worst error is" in first)
    for alpha in (0.05, None, 12.0):
        view = picture.picture(Scenario(puzzle=number, puzzle_answer=slip, puzzle_alpha=alpha, puzzle_maturity="4"))
        assert {trace["xaxis"] for trace in traces(view)} == {"x", "x2"} and "nan" not in unmarked(view.sentence)


def test_hiding_the_error_or_mending_another_line_is_no_cure():
    hidden, other = Scenario(puzzle=1, puzzle_no_rate=True), Scenario(puzzle=1, puzzle_mend="no_omega")
    assert worst_after(1, puzzle_no_rate=True) < 0.01
    assert not picture.attempt(hidden).is_cured and not picture.attempt(other).is_cured


def test_another_puzzle_starts_afresh():
    used = Scenario(puzzle=3, puzzle_n="2", puzzle_alpha=1.0, puzzle_answer="sound", puzzle_mend="no_omega")
    assert changed(used, {"puzzle": "4"}).scenario == Scenario(puzzle=4)


def test_the_page_holds_the_answer_back_until_one_is_committed(open_page):
    app = open_page("practice", puzzle=3)
    assert "This is aliasing" not in text(app)
    app = open_page("practice", puzzle=3, puzzle_answer="truncation")
    assert "Not so." in text(app) and "This is aliasing" in text(app) and "Now cure it" in text(app)
    assert press(app, "Next puzzle") == Scenario(puzzle=4) == scenario(app)
