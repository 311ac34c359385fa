"""Check: a visitor's prices and their errors, with the slip that explains them drawn on top."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from vgcore.auditing import Audit, examine
from vgcore.files import FileError
from vgcore.numerics.arrays import Array, IntArray
from vgcore.wording import brief
from vgdash.drawing import compute
from vgdash.drawing.plots import Plot, side_by_side
from vgdash.drawing.theme import ALARM, FOIL, INK, SUBJECT, ordered_colours
from vgdash.drawing.view import View, needs_a_price
from vgdash.pages.check import probed, words
from vgdash.pages.check.prices import PriceList, read_text
from vgdash.pages.check.settings import Check
from vgdash.scenario.changes import changed
from vgdash.scenario.grids import as_shared
from vgdash.scenario.shared import Scenario
from vgdash.text.wording import to_html

MOST_COLOURS, CROWD, CURVE_POINTS, NOISE_BAR = 6, 150, 81, 2
_PRICE = "price (currency)"
_FLAGS = dict(zip(words.BREACHES.values(), ("x-thin-open", "triangle-up-open", "square-open"), strict=True))


class _Series(NamedTuple):
    """Prices that differ only along the chart's axis, in its order. The scenario has their other terms."""

    name: str
    rows: IntArray
    scenario: Scenario


def picture(shared: Scenario, dragging: str | None = None) -> View:
    """For the prices in the scenario's link."""
    scenario = shared.seen_as(Check)
    try:
        own = read_text(scenario.prices, scenario.spot, scenario.price_columns, scenario.price_strikes)
    except FileError:
        own = None
    if own and own.has_own_models:
        return probed.picture(probed.report_on(scenario, own, compute.quietly), probed.terms(scenario, own))
    return of_prices(scenario, own, dragging)


def of_prices(scenario: Scenario, own: PriceList | None, dragging: str | None = None) -> View:
    view = _exact_alone(scenario) if own is None else _audited(scenario, own, dragging)
    return view._replace(name="check", texts={**view.texts, "contract": to_html(words.terms(scenario, own))})


def audit_of(scenario: Scenario, own: PriceList, *, search: bool = True) -> Audit:
    return _audit(scenario.for_pricing("reference"), own, search)


@lru_cache(maxsize=16)
def _audit(scenario: Scenario, own: PriceList, search: bool) -> Audit:
    strike, maturity, kind = own.options(scenario)
    return examine(
        scenario.model, scenario.market, strike, maturity, own.price, kind, own.standard_error, search=search
    )


def in_compare(scenario: Scenario, own: PriceList, found: Audit) -> Scenario:
    """Carr-Madan with the inferred settings, at the option with the largest error."""
    worst = np.argmax(np.abs(found.error))
    strike, maturity, kind = (terms[worst].item() for terms in own.options(scenario))
    option = {"strike": strike, "maturity": maturity, "kind": kind}
    own_grid = (name for name in ("eta", "rule") if name in found.settings)
    grid = {"alpha": found.settings["alpha"], **{f"carr_madan_{name}": found.settings[name] for name in own_grid}}
    return changed(scenario, {**option, **grid, **as_shared("panel_1"), "panel_1": "carr_madan"}).scenario


def _around(values: Array) -> Array:
    """Return the span of some strikes or maturities, or a stretch around a single one."""
    low, high = (values.min(), values.max()) if np.ptp(values) else (0.7 * values[0], 1.3 * values[0])
    return np.linspace(low, high, CURVE_POINTS)


@needs_a_price
def _exact_alone(scenario: Scenario) -> View:
    strikes, exact = _around(np.array([scenario.strike])), compute.exact(scenario)
    plot = Plot(Scenario.strike.title, _PRICE)
    plot.line(strikes, compute.prices(scenario, "reference", {"strike": strikes}), "exact", INK, width=2)
    plot.points(scenario.strike, exact, f"this {scenario.kind}", SUBJECT)
    return View("", side_by_side([plot]), words.invitation(scenario, exact), "exact")


@needs_a_price
def _audited(scenario: Scenario, own: PriceList, dragging: str | None) -> View:
    found = audit_of(scenario, own, search=not dragging)
    strikes, maturities, _ = own.options(scenario)
    axis = Scenario.maturity if np.ptp(maturities) and not np.ptp(strikes) else Scenario.strike
    x, size = strikes if axis is Scenario.strike else maturities, 10 if own.price.size <= CROWD else 4
    error, exact, explained = (np.asarray(values) for values in (found.error, found.exact, found.explained))
    along = _around(x)
    span = along[0] - 0.04 * np.ptp(along), along[-1] + 0.04 * np.ptp(along)
    errors = Plot(axis.title, "yours less exact", title="Errors", x_range=span)
    prices = Plot(axis.title, _PRICE, title="Prices", x_range=span)
    left = Plot(axis.title, "errors less the slip", title="What the slip leaves", x_range=span)
    errors.rule("y", 0, "exact")
    errors.tolerance(scenario.allowed_error, both_ways=True)
    left.rule("y", 0, "")

    series = list(_series(scenario, own, axis.name))
    if few := len(series) <= MOST_COLOURS:
        for one in series:
            curve = compute.prices(one.scenario, "reference", {axis.name: along})
            prices.line(along, curve, "exact", INK, width=2, download=False)
    else:
        prices.points(x, exact, "exact", INK, size=4, download=False)
    if own.standard_error.any():
        ends = error + NOISE_BAR * own.standard_error * np.array([[-1], [1], [np.nan]])
        errors.line(np.repeat(x, 3), ends.T.ravel(), f"± {NOISE_BAR} standard errors", FOIL, width=2, download=False)
    if is_explained := bool(explained.any()):
        rows = np.concatenate([np.r_[one.rows, -1] for one in series])  # −1 breaks the line
        across, up = (np.where(rows < 0, np.nan, values[rows]) for values in (x, explained))
        mode = "lines+markers" if own.price.size <= CROWD else "lines"
        errors.line(across, up, "what the slip gives", FOIL, mode=mode, size=2 * size, symbol="circle-open", width=2.5)
    coloured = series if few and len(series) > 1 else [_Series("your prices", np.arange(x.size), scenario)]
    for one, colour in zip(coloured, ordered_colours(len(coloured)) if len(coloured) > 1 else [SUBJECT], strict=True):
        errors.points(x[one.rows], error[one.rows], one.name, colour, size=size)
        prices.points(x[one.rows], own.price[one.rows], one.name, colour, size=size)
        left.points(x[one.rows], (error - explained)[one.rows], one.name, colour, size=size, download=False)
    for name, flags in words.breaches(found).items():
        plot, heights = (errors, error) if is_explained else (prices, own.price)
        plot.line(x[flags], heights[flags], name, ALARM, mode="markers", size=1.9 * size, symbol=_FLAGS[name])

    details = "" if dragging else found.explanation.removeprefix(found.headline).strip()
    remarks = " ".join(filter(None, [details, words.arbitrage(found)]))
    sentence = words.moving(own, found) if dragging else words.verdict(own, found)
    figure = side_by_side([errors, left if is_explained else prices], stacked=is_explained)
    return View("", figure, sentence, f"{axis.name} {span}", texts={"remarks": to_html(remarks)})


def _series(scenario: Scenario, own: PriceList, axis: str) -> Iterator[_Series]:
    strikes, maturities, kinds = own.options(scenario)
    x, others = (strikes, maturities) if axis == "strike" else (maturities, strikes)
    order = np.lexsort((x, others, kinds))
    starts = np.flatnonzero((np.diff(others[order]) != 0) | (kinds[order][1:] != kinds[order][:-1])) + 1
    mixed, spread = (kinds != kinds[0]).any(), np.ptp(others) > 0
    for rows in np.split(order, starts):
        strike, maturity, kind = float(strikes[rows[0]]), float(maturities[rows[0]]), str(kinds[rows[0]])
        name = ", ".join(filter(None, [f"{kind}s" if mixed else "", f"T = {brief(maturity)}" if spread else ""]))
        yield _Series(name, rows, replace(scenario, strike=strike, maturity=maturity, kind=kind))
