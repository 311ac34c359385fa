"""The fit to a chain's quotes, on the Fit page."""

import numpy as np
from streamlit.delta_generator import DeltaGenerator

from vgcore import Market, calibrate
from vgcore.arrays import BoolArray
from vgcore.files import Chain
from vgcore.fitting.forwards import Forwards
from vgdash.text import fit as words
from vgdash.ui import corrections, file_report, page, state
from vgdash.ui.remembering import remembered
from vgdash.ui.uploads import Upload
from vgdash.ui.use_fit import use_button
from vgdash.views import fit as views


def show_chain_fit(
    upload: Upload, chain: Chain, wanted: BoolArray, forwards: Forwards, toolbar: DeltaGenerator
) -> None:
    quotes, data = chain.select(wanted), upload.data_name
    if obstacle := words.chain_obstacle(chain, quotes, forwards):
        file_report.problem(words.no_fit(data, obstacle))
        return
    inputs = corrections.reading_of(upload), wanted.tobytes(), forwards.forward.tobytes(), forwards.discount.tobytes()
    try:
        fit = remembered("chain_fit", inputs, lambda: calibrate(quotes, forwards.market(quotes)))
    except ValueError as error:
        file_report.problem(words.no_fit(data, f"{error}."))
        return
    with toolbar:
        use_button(fit.model, **_market_near(fit.market, quotes, state.scenario().maturity))
    view = remembered("chain_view", inputs, lambda: views.chain(quotes, fit, data))
    page.show(view, note=words.download_note(fit.model, data))


def _market_near(market: Market, chain: Chain, maturity: float) -> dict[str, float]:
    """The scenario has one rate and one dividend: those of the expiry nearest to its maturity."""
    row = np.argmin(np.abs(chain.maturity - maturity))
    return {name: float(np.broadcast_to(value, chain.price.shape)[row]) for name, value in vars(market).items()}
