"""The browser side: live sliders, live charts, and the channel that carries their values to Python.

Each component is a stub that imports a module from the server's asset route, so that a rerun does not send
the code again.
"""

import base64
import json
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import streamlit as st
from streamlit.components.v2.types import ComponentRenderer

from vgcore.arrays import Array
from vgdash.paths import ASSET_ROUTE
from vgdash.settings.links import to_link
from vgdash.settings.scenario import Scenario
from vgdash.ui.state import Message
from vgdash.views import View


class Slider(NamedTuple):
    """A live slider for the setting `name`."""

    name: str
    symbol: str
    label: str
    help: str
    value: float
    low: float
    high: float
    log: bool


def _component(module: str, function: str) -> ComponentRenderer:
    address = f'new URL("{ASSET_ROUTE}/{module}.js", location.href)'
    stub = f"const module = await import({address});\nexport default module.{function};"
    # Registering again is cheap, and a registry belongs to one runtime, of which tests start many.
    return st.components.v2.component(f"vg_{function}", js=stub, isolate_styles=False)


def _mount(module: str, function: str, key: str, data: object) -> None:
    _component(module, function)(key=key, data=data)


def inbox() -> Message | None:
    """The browser's latest message."""
    return _component("channel", "inbox")(key="inbox", on_message_change=lambda: None).get("message")


def echo(number: int, resets: int, scenario: Scenario, page: str) -> None:
    """Tell the browser that its message is dealt with, and what its address bar should say."""
    _mount(
        "channel",
        "echo",
        "echo",
        {"number": number, "resets": resets, "link": to_link(scenario), "present": scenario.present, "page": page},
    )


def copy_link() -> None:
    _component("channel", "copyLink")(key="copy_link", width="content")


def sliders(key: str, specifications: Iterable[Slider]) -> None:
    _mount("sliders", "sliders", f"sliders_{key}", [slider._asdict() for slider in specifications])


def chart(view: View, caption: str, height: float | None) -> None:
    """A chart that updates in place, keeps its camera or zoom, and offers its downloads."""
    figure = json.dumps(view.figure, default=_pack, allow_nan=False)
    data = {"name": view.name, "frame": view.frame, "click": view.click, "caption": caption, "height": height}
    _mount("chart", "chart", f"chart_{view.name}", {**data, "label": view.sentence.replace("*", ""), "figure": figure})


def _pack(array: Array) -> object:
    """An array in Plotly's binary form, which carries NaN and is quick to write and to read."""
    if np.ndim(array) == 0:
        return array.item()
    dtype = "f4" if array.dtype == np.float32 else "f8"
    data = base64.b64encode(np.ascontiguousarray(array, f"<{dtype}").tobytes()).decode()
    return {"dtype": dtype, "bdata": data, "shape": array.shape}
