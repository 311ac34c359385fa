"""A view as the bytes that the browser draws, the same for a settled picture and for a frame of a drag.

Four bytes give the length of a JSON text, which follows. After it come the arrays, which the text points to as
`{"@": [bytes a number, offset, shape]}`. They carry NaN, which JSON cannot, and cost nothing to write or read.
"""

import json
import struct

import numpy as np

from vgdash.settings.scenario import Scenario
from vgdash.text.captions import caption, contract
from vgdash.text.wording import to_html
from vgdash.views import View

_ALIGNMENT = 8


def _texts(view: View, scenario: Scenario) -> dict[str, str]:
    """The HTML that stands around a chart and follows its drag, by the name of its place on the page."""
    return {"sentence": to_html(view.sentence), "contract": to_html(contract(view.scenario or scenario)), **view.texts}


def pack(view: View, scenario: Scenario, note: str | None = None) -> bytes:
    """`note` stands under a download, in place of the scenario's parameters."""
    blocks: list[bytes] = []
    written: dict[int, object] = {}
    size = 0

    def point_to(value: object) -> object:
        nonlocal size
        if isinstance(value, np.generic):
            return value.item()
        assert isinstance(value, np.ndarray), f"{value!r} has no place in a figure"
        if value.ndim == 0:
            return value.item()
        if id(value) not in written:
            width = 4 if value.dtype == np.float32 else 8
            block = np.ascontiguousarray(value, f"<f{width}").tobytes()
            written[id(value)] = {"@": [width, size, value.shape]}
            blocks.append(block + bytes(-len(block) % _ALIGNMENT))
            size += len(blocks[-1])
        return written[id(value)]

    picture = {
        "name": view.name,
        "viewpoint": view.viewpoint,
        "click": view.click,
        "solo": view.solo,
        "figure": view.figure,
        "cards": view.cards,
        "texts": _texts(view, scenario),
        "caption": note or caption(view.scenario or scenario, view.methods),
    }
    text = json.dumps(picture, default=point_to, allow_nan=False, separators=(",", ":")).encode()
    text += b" " * (-(4 + len(text)) % _ALIGNMENT)
    return b"".join([struct.pack("<I", len(text)), text, *blocks])
