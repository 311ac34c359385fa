"""The browser's parts as Streamlit components: live sliders, live charts, and the channel between the two sides."""

import base64
from collections.abc import Mapping
from urllib.parse import urlsplit

import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit.components.v2.types import ComponentRenderer

from vgdash.addresses import LOOPBACK, for_the_room
from vgdash.pages import HOME, PAGES
from vgdash.paths import ASSET_ROUTE, ASSETS, BROWSER, FRAME_PASS, FRAME_ROUTE, QR_ROUTE, asset_version
from vgdash.scenario.kinds import Value, to_texts
from vgdash.scenario.knobs import Slider
from vgdash.scenario.links import to_link
from vgdash.ui import state
from vgdash.ui.state import Message, Visit

_STUB = (BROWSER / "stub.js").read_text(encoding="utf-8")


def page_sliders() -> list[Slider]:
    """Return the open page's sliders, less those that move nothing just now."""
    visit = state.visit()
    return [one for one in PAGES[visit.page].sliders(visit.scenario) if one.name not in visit.hidden_sliders]


def _component(part: str) -> ComponentRenderer:
    # Registering again is cheap, and a registry belongs to one runtime, of which tests start many.
    return st.components.v2.component(f"vg_{part}", js=_STUB, isolate_styles=False)


def _data(part: str, **own: object) -> dict[str, object]:
    """Return a component's data, with what the stub needs to find the code that `main.js` exports as `part`."""
    return {"part": part, "assets": _assets(), "pages": list(PAGES), **own}


def _assets() -> list[dict[str, str]]:
    """Return where the browser can get the scripts: from the app's own route, or failing that, from Streamlit's."""
    if "assets" not in st.session_state:
        own = f"{ASSET_ROUTE}/{asset_version()}"
        scripts, plotly = (
            f"component/{declare_component(f'{name}_{asset_version()}', path=folder).name}"
            for name, folder in (("scripts", BROWSER), ("plotly", ASSETS["plotly.min.js"].parent))
        )
        st.session_state["assets"] = [
            {"scripts": own, "plotly": f"{own}/plotly.min.js"},
            {"scripts": scripts, "plotly": f"{plotly}/plotly.min.js"},
        ]
    found: list[dict[str, str]] = st.session_state["assets"]
    return found


def _room() -> list[str]:
    """Return where phones could reach the app. Only a page at localhost is told, since any other has an address."""
    if urlsplit(st.context.url or "").hostname not in LOOPBACK:
        return []
    return for_the_room(st.get_option("server.address") or "", st.get_option("browser.serverAddress"))


def _mount(part: str, key: str, **own: object) -> None:
    _component(part)(key=key, data=_data(part, **own))


def inbox() -> Message | None:
    """Return the browser's latest message."""
    return _component("inbox")(key="inbox", data=_data("inbox"), on_message_change=lambda: None).get("message")


def echo(visit: Visit) -> None:
    """Tell the browser which of its steps are dealt with, and what its address bar should say."""
    current = PAGES[visit.page]
    private = {address: page.private for address, page in PAGES.items() if page.private}
    _mount(
        "echo",
        "echo",
        visit=visit.name,
        step=visit.last_step,
        resets=visit.resets,
        link=to_link(visit.scenario),
        present=visit.scenario.present,
        page="" if visit.page == HOME else visit.page,
        room=_room(),
        home=HOME,
        title=current.title,
        place=f"{visit.page} {current.place and visit.scenario.value(current.place)}",
        slides=[address for address, page in PAGES.items() if page.picture],
        frames={"route": FRAME_ROUTE, "qr": QR_ROUTE, "pass": FRAME_PASS, "private": private},
    )


def link_tools() -> None:
    """Undo, Redo and Copy link."""
    _component("linkTools")(key="link_tools", data=_data("linkTools"), width="content")


def deck_tools() -> None:
    """Show Add to deck, and the button that opens the deck."""
    _mount("deckTools", "deck_tools")


def score(question: int, right: bool | None, sheet: str) -> None:
    """Show a running score, given whether this question was answered rightly. `sheet` is what the page prints as."""
    data = _data("score", question=question, right=right, sheet=sheet)
    _component("score")(key="score", data=data, width="content")


def sliders() -> None:
    _mount("sliders", "sliders_scenario", sliders=[slider._asdict() for slider in page_sliders()])


def chart(
    packed: bytes,
    height: float | None,
    held: Mapping[str, Value],
    unlinked: Mapping[str, Value],
    above: tuple[str, str],
) -> None:
    """Show a chart that follows the page's sliders, keeps its camera or zoom, and offers its downloads."""
    visit = state.visit()
    _mount(
        "chart",
        f"chart_{visit.page}",
        picture=base64.b64encode(packed).decode(),
        page=visit.page,
        step=visit.last_step,
        height=height,
        above=above,
        sliders=[slider._asdict() for slider in page_sliders()],
        chosen=visit.scenario.slider,
        held=to_texts(held),
        unlinked=to_texts(unlinked),
        camera=visit.scenario.camera,
    )
