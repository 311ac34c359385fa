"""A choice of method in words, as a table, and as code."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from vgcore.choosing import Recommendation
from vgcore.choosing.leeway import Reach
from vgcore.choosing.region import TIMED_STRIKES
from vgcore.choosing.survey import Worst
from vgcore.kernel import NODES_A_CALL
from vgcore.methods import Method, Reference
from vgdash.settings.kinds import Range
from vgdash.settings.scenario import Scenario, key_of, values_of
from vgdash.text.captions import grid, symbol
from vgdash.text.wording import brief, listed, table

REFERENCE_ERROR = 1e-14  # as a share of the spot


def settings(method: Method, *, numbers_only: bool = False) -> str:
    return grid(Scenario.of(values_of(method)), key_of(method), numbers_only=numbers_only)


def duration(seconds: float) -> str:
    return f"{brief(1000 * seconds, 2)} ms"


def place(worst: Worst | Recommendation) -> str:
    return f"K = {brief(worst.strike, 4)}, T = {brief(worst.maturity)}"


def use(best: Recommendation, tolerance: float) -> str:
    return (
        f"**Use {best.label} with {settings(best.attempt)}:** it stays within {brief(tolerance)} all over the range, "
        f"and takes {duration(best.seconds)} for {TIMED_STRIKES} strikes on this machine.{_without_an_fft(best)}"
    )


def _without_an_fft(best: Recommendation) -> str:
    vast = int(np.asarray(best.attempt.settings["n"])) > NODES_A_CALL
    return " At so vast an n the package sums without an FFT, which would be far slower." if vast else ""


def use_the_reference(seconds: float, best: Recommendation, tolerance: float, spot: float) -> str:
    rival = (
        f"where the quickest grid, {best.label}, takes {duration(best.seconds)}"
        if best.method
        else f"and no grid stays within {brief(tolerance)}"
    )
    floor = REFERENCE_ERROR * spot
    caveat = f" Rounding limits even the reference to about {brief(floor, 1)}." if tolerance < floor else ""
    return (
        f"**Use the reference:** it has nothing to set, is exact to rounding, and takes {duration(seconds)} for "
        f"{TIMED_STRIKES} strikes on this machine, {rival}.{caveat}"
    )


def held(method: Method, worst: Worst, tolerance: float) -> str:
    """For a drag, which keeps the settings."""
    verdict = "still holds" if worst.error <= tolerance else "breaks"
    return (
        f"**{method.label} {verdict}** with {settings(method)}: its worst error is {brief(worst.error, 2)} against a "
        f"tolerance of {brief(tolerance)}, at {place(worst)}."
    )


def _obstacle(found: Recommendation) -> str:
    """Without the opening and the ending, which the table's other cells give."""
    limit, reason = re.findall(r"with n up to (\d+): (.*?)(?:\. The least error.*)?$", found.obstacle)[0]
    return f"None with n up to {int(limit):,}: {reason.replace('max_n', 'n')}"


def as_table(found: Iterable[Recommendation], reference_seconds: float, *, reference_wins: bool) -> str:
    reference = ["Reference", "Nothing to set: it bends the path of the integral, and needs no grid", "rounding", ""]
    rows = [
        [
            one.label,
            settings(one.attempt) if one.method else _obstacle(one),
            brief(one.error, 2) if one.method else f"{brief(one.error, 2)} at best",
            place(one),
            duration(one.seconds) if one.method else "",
        ]
        for one in found
    ]
    rows.insert(0 if reference_wins else len(rows), [*reference, duration(reference_seconds)])
    headers = ["Method", "Cheapest settings", "Worst error", "Where", f"Time for {TIMED_STRIKES} strikes"]
    return table(headers, rows, "prose methods")


def leeway(label: str, scenario: Scenario, ends: Mapping[str, tuple[Reach, Reach]]) -> str:
    def end(reach: Reach) -> str:
        return f"**{brief(reach.value)}**" if reach.breaks else brief(reach.value)

    def span(name: str, down: Reach, up: Reach) -> str:
        if down.value == up.value == scenario.numbers[name]:
            return f"{symbol(name)} only very near {end(up)}"
        return f"{symbol(name)} from {end(down)} to {end(up)}"

    spans = listed([span(name, *both) for name, both in ends.items()])
    limit = (
        "They break soon after a value in bold. For more room, choose settings for a tighter tolerance than you need."
        if any(reach.breaks for both in ends.values() for reach in both)
        else "That is as far as was tried. Drag a slider to go further."
    )
    return f"**Room for a calibration:** {label}'s settings hold for {spans}, each moved alone. {limit}"


def as_code(scenario: Scenario, method: Method, strikes: Range, maturities: Range) -> str:
    """A script that prices a table of options over the range, and prints a grid's worst error."""
    names = sorted({"Market", "VarianceGamma", "price", type(method).__name__})
    check = [] if isinstance(method, Reference) else ["exact = price(*options, kind=kind).price"]
    lines = [
        f"import numpy as np\n\nfrom vgcore import {', '.join(names)}\n",
        f"model = {scenario.model!r}\nmarket = {scenario.market!r}\nmethod = {method!r}\n",
        f"strikes = np.linspace({strikes[0]!r}, {strikes[1]!r}, {TIMED_STRIKES})",
        f"maturities = np.linspace({maturities[0]!r}, {maturities[1]!r}, 8)[:, None]",
        f"options, kind = (model, market, strikes, maturities), {scenario.kind!r}",
        "prices = price(*options, kind=kind, method=method).price",
        *check,
        "print(abs(prices - exact).max())" if check else "print(prices)",
    ]
    return "\n".join(lines) + "\n"
