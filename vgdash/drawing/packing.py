"""A view as the bytes that the browser draws, the same for a settled picture and for a frame of a drag.

Four bytes give the length of a JSON text, which follows. After it come blocks of numbers, which the text points to as
`{"@": [bytes a number, offsets, shape]}`. They carry NaN, which JSON cannot, and cost nothing to write or read. Numbers
of two bytes are whole, and the others are floats. An array with several offsets has a block for each place along its
last axis. A block that several arrays have in common, such as the exact prices, is written once.
"""

import json
import re
import struct
from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from vgdash.drawing.view import View
from vgdash.scenario.shared import Scenario
from vgdash.text.captions import caption, contract
from vgdash.text.wording import to_html

_ALIGNMENT = 8
_MOST_COLUMNS = 4  # an array that is no wider is a table of values, whose columns may stand elsewhere too
_OFFSETS = re.compile(rb'\{"@":\[\d,\[([\d,]+)\]')
_TEXT_BREAKS = re.compile(rb'\{"[a-z]|</?dfn|</t[dh]>')


def texts(view: View, scenario: Scenario) -> dict[str, str]:
    """Return the HTML that stands around a chart and follows its drag, by the name of its place on the page."""
    terms = view.contract or contract(view.scenario or scenario)
    return {"sentence": to_html(view.sentence), "contract": to_html(terms), **view.texts}


def pack(view: View, scenario: Scenario, note: str | None = None, extra: Mapping[str, object] = {}) -> bytes:
    """Return a view as bytes, with some `extra` entries. `note` stands under a download, in place of the parameters."""
    offsets: dict[bytes, int] = {}
    size = 0

    def offset_of(block: bytes) -> int:
        nonlocal size
        block += bytes(-len(block) % _ALIGNMENT)
        if block not in offsets:
            offsets[block] = size
            size += len(block)
        return offsets[block]

    def point_to(value: object) -> object:
        if isinstance(value, np.generic):
            return value.item()
        assert isinstance(value, np.ndarray), f"{value!r} has no place in a figure"
        if value.ndim == 0:
            return value.item()
        numbers = value.astype(
            "<u2" if value.dtype == np.uint16 else "<f4" if value.dtype == np.float32 else "<f8", copy=False
        )
        is_table = value.ndim > 1 and 0 < value.shape[-1] <= _MOST_COLUMNS
        blocks = [numbers[..., column] for column in range(value.shape[-1])] if is_table else [numbers]
        return {"@": [numbers.itemsize, [offset_of(block.tobytes()) for block in blocks], value.shape]}

    picture = {
        "name": view.name,
        "viewpoint": view.viewpoint,
        "click": view.click,
        "solo": view.solo,
        "flat": view.flat,
        "figure": view.figure,
        "cards": view.cards,
        "texts": texts(view, scenario),
        "caption": note or caption(view.scenario or scenario, view.methods, view.baseline, view.contract),
        **extra,
    }
    text = json.dumps(picture, default=point_to, allow_nan=False, check_circular=False, separators=(",", ":")).encode()
    text += b" " * (-(4 + len(text)) % _ALIGNMENT)
    return b"".join([struct.pack("<I", len(text)), text, *offsets])


def split(packed: bytes) -> list[bytes]:
    """Cut a packed view into the pieces that the next frame is likely to repeat: runs of text, and blocks."""
    end = 4 + struct.unpack_from("<I", packed)[0]
    text = packed[:end]
    cuts = {0, end, len(packed), *(found.start() for found in _TEXT_BREAKS.finditer(text))}
    cuts.update(end + int(offset) for listed in _OFFSETS.findall(text) for offset in listed.split(b","))
    return [packed[start:stop] for start, stop in pairwise(sorted(cuts))]
