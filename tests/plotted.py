"""Reading the numbers out of a view, and out of its packed form."""

import json
import re
import struct
from types import SimpleNamespace

import numpy as np
import plotly.graph_objects as go

from vgdash.scenario.shared import SETTINGS

BORDER = "α = α<sub>max</sub>"


def traces(view, name=None, kind=None):
    go.Figure(view.figure)  # Plotly's own validation of the plain dictionary
    found = [trace for trace in view.figure["data"] if kind in (None, trace["type"])]
    return [trace for trace in found if name in (None, trace.get("name"), trace.get("meta", {}).get("series"))]


def at(scenario, **arrays):
    return SimpleNamespace(**{**scenario.numbers, **arrays})


def nodes(surface):
    return (surface["x"], surface["y"]) if surface["x"].ndim == 2 else np.meshgrid(surface["x"], surface["y"])


def closed_form_alpha_max(s):
    return -s.theta / s.sigma**2 + np.sqrt(s.theta**2 / s.sigma**4 + 2 / (s.nu * s.sigma**2)) - 1


def unpack(packed):
    (length,) = struct.unpack_from("<I", packed)

    def array(pointer):
        if "@" not in pointer:
            return pointer
        width, offsets, shape = pointer["@"]
        kind, count = "<u2" if width == 2 else f"<f{width}", np.prod(shape) // len(offsets)
        return np.stack([np.frombuffer(packed, kind, count, 4 + length + at) for at in offsets], -1).reshape(shape)

    return json.loads(packed[4 : 4 + length], object_hook=array)


def unmarked(html):
    """Without the glossary's marks."""
    return re.sub(r"</?dfn[^>]*>", "", html)


def tab_setting(address):
    """The name of the setting that picks what a page shows."""
    return {"start": "step", "compare": "view", "lessons": "lesson"}.get(address, f"{address}_tab")


def tabs(address):
    """The values that open each of a page's views."""
    name = tab_setting(address)
    return [{name: option} for option in SETTINGS[name].options] if name in SETTINGS else [{}]
