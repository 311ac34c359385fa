"""The two tabs of the Fit page: read, fit, draw, and hand the fit to the shared scenario."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from vgcore import Market, VarianceGamma, calibrate, fit_history
from vgcore.files import Chain, FileError
from vgcore.fitting.forwards import Forwards, find_forwards
from vgdash.settings.scenario import Scenario
from vgdash.ui import controls, page, state
from vgdash.ui.uploads import Source, plain, remembered
from vgdash.views import fit as views


def _use(model: VarianceGamma, spot: float, **others: float) -> None:
    """Take a fit into the scenario, with the strike at the same share of the new spot."""
    old = state.scenario()
    values = {**vars(model), "spot": spot, "strike": spot * old.strike / old.spot, **others}
    state.update({name: float(f"{value:.{8 if name == 'spot' else 5}g}") for name, value in values.items()})
    st.toast("The sliders now hold this fit, on every page.")


def _use_button(model: VarianceGamma, spot: float, **others: float) -> None:
    st.button("Use this fit on every page", type="primary", on_click=_use, args=(model, spot), kwargs=others)


def _refuse(source: Source, error: FileError, other_kind: str) -> None:
    """Say why a file was not read, above the controls that can correct the reading."""
    plain(f"{error}\nThe controls below can correct the reading. {other_kind} go in the other tab.", "vg-problem")
    source.review(error)


def history_tab() -> None:
    scenario, source = state.scenario(), Source("history")
    with (toolbar := controls.row()):
        source.uploader()
        for setting in (Scenario.drift, Scenario.calendar, Scenario.log_density):
            controls.control(setting)
    history = source.read()
    if isinstance(history, FileError):
        _refuse(source, history, "Option quotes")
        return
    options = {"drift": scenario.drift, "calendar": scenario.calendar}
    try:
        fit = remembered("history", f"{source.identity} {options}", lambda: fit_history(history, **options))
    except ValueError as error:
        plain(f"No fit: {error}.", "vg-problem")
    else:
        with toolbar:
            _use_button(fit.model, history.closes[-1])
        if fit.warnings:
            st.warning(" ".join(fit.warnings))
        view = remembered(
            "history_view",
            (source.identity, str(options), scenario.log_density),
            lambda: views.history(fit, scenario.log_density),
        )
        page.show(view, note=f"{fit.model}, drift = {fit.drift}, fitted to {source.name}")
        st.html(views.uncertainty(fit))
    source.review(history, f"{history.closes.size:,} closes from {history.dates[0]} to {history.dates[-1]}.")


def chain_tab() -> None:
    source = Source("chain")
    with (toolbar := controls.row()):
        source.uploader()
    chain = source.read()
    if isinstance(chain, FileError):
        _refuse(source, chain, "Price histories")
        return
    names, picture = views.expiry_names(chain), st.container()
    with toolbar, st.popover("Expiries and strikes"):
        chosen, selection = _select(source, chain, names)
    forwards = _edit_forwards(source, remembered("forwards", source.identity, lambda: find_forwards(chain)), names)
    with picture:
        try:
            inputs = (source.identity, selection, forwards.forward.tobytes(), forwards.discount.tobytes())
            fit = remembered(
                "chain", inputs, lambda: calibrate(chosen, forwards.market(chosen) if chosen.price.size else None)
            )
        except ValueError as error:
            plain(f"No fit: {error}.", "vg-problem")
        else:
            with toolbar:
                _use_button(fit.model, **_market_near(fit.market, chosen, state.scenario().maturity))
            page.show(
                remembered("chain_view", inputs, lambda: views.chain(chosen, fit)),
                note=f"{fit.model}, fitted to {source.name}",
            )
    first, last = names[min(names)], names[max(names)]
    spot = f" The spot is {chain.spot:g}." if chain.spot else ""
    source.review(chain, f"{chain.price.size:,} usable quotes, expiring from {first} to {last}.{spot}")


def _market_near(market: Market, chain: Chain, maturity: float) -> dict[str, float]:
    """The scenario has one rate and one dividend: those of the expiry nearest to its maturity."""
    row = np.argmin(np.abs(chain.maturity - maturity))
    return {name: float(np.broadcast_to(value, chain.price.shape)[row]) for name, value in vars(market).items()}


def _select(source: Source, chain: Chain, names: dict[float, str]) -> tuple[Chain, str]:
    low, high = float(chain.strike.min()), float(chain.strike.max())
    key = source.key(f"{list(names)} {low} {high}")
    maturities = st.multiselect(
        "Expiries",
        list(names),
        list(names),
        format_func=names.__getitem__,
        key=f"{key} expiries",
        persist_state="session",
    )
    least, most = (
        st.number_input(
            label,
            value=value,
            format="%g",
            step=10.0 ** np.floor(np.log10(high) - 2),
            key=f"{key} {label}",
            persist_state="session",
        )
        for label, value in (("Lowest strike", low), ("Highest strike", high))
    )
    wanted = np.isin(chain.maturity, maturities) & (chain.strike >= least) & (chain.strike <= most)
    return chain.select(wanted), f"{maturities} {least} {most}"


def _edit_forwards(source: Source, found: Forwards, names: dict[float, str]) -> Forwards:
    """The forwards, as the visitor has overridden them. Overrides are kept while other pages are open."""
    key = source.key(f"forwards {found.forward} {found.discount}")
    kept = st.session_state.setdefault(
        f"{key} kept", {"Forward": found.forward.copy(), "Discount": found.discount.copy()}
    )

    def keep() -> None:
        for row, cells in st.session_state[key]["edited_rows"].items():
            for column, value in cells.items():
                original = found.forward if column == "Forward" else found.discount
                kept[column][int(row)] = original[int(row)] if value is None else value

    changed = ~np.isclose(
        [kept["Forward"], kept["Discount"]], [found.forward, found.discount], 0, 0, equal_nan=True
    ).all(axis=0)
    st.subheader("Forwards and discount factors", anchor=False)
    st.caption("Type over a number to override it. Clear it to get the chain's own back.")
    numbers = {column: st.column_config.NumberColumn(format="%.6f", step=1e-6) for column in kept}
    frame = pd.DataFrame({"Expiry": list(names.values()), **kept, "From": np.where(changed, "you", found.source)})
    st.data_editor(frame, hide_index=True, disabled=["Expiry", "From"], column_config=numbers, key=key, on_change=keep)
    return replace(found, forward=kept["Forward"], discount=kept["Discount"])
