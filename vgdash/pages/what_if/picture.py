"""The picture of the open tab, with the words that stand around it."""

import numpy as np

from vgdash.drawing.view import View
from vgdash.pages.what_if import change, greeks, sliders, smile, words
from vgdash.pages.what_if.settings import WhatIf
from vgdash.scenario.shared import Scenario
from vgdash.text.wording import to_html


@np.errstate(all="ignore")
def picture(shared: Scenario, dragging: str | None = None) -> View:
    s = shared.seen_as(WhatIf)
    of_the_model = s.with_values({"legs": "", "days_passed": 0.0})
    match s.what_if_tab:
        case "change":
            view = change.against_the_spot(s)
        case "value":
            view = change.over_two_shocks(s, dragging)
        case "greeks":
            view = greeks.curves(s)
        case "overview":
            view = smile.overview(of_the_model)
        case _:
            view = smile.volatility_surface(of_the_model, dragging)
    texts = {"pricers": words.pricers(s), "tables": words.tables(s)} if s.defined and not dragging else {}
    texts["moves"] = to_html(words.moves(s))
    contract = words.contract(s) if s.what_if_tab in sliders.OF_A_POSITION else ""
    return view._replace(texts=texts, baseline=s.baseline, contract=contract)
