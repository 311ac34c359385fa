"""A frame as a patch to an earlier one that the browser holds, so that only what has changed is sent.

A patch starts with its number of steps, and each step is a start and a length. All take four bytes. A step copies that
stretch of the earlier frame, or if its start is `NEW`, takes the next bytes of those that follow the steps.
"""

import secrets
import struct
from dataclasses import dataclass, field
from itertools import accumulate

from vgdash.drawing.packing import split

NEW = 0xFFFFFFFF
SHORTEST_COPY = 24  # bytes. A shorter one would save little more than its step takes


@dataclass(frozen=True)
class Frame:
    """A packed picture, split into pieces that other frames may share. The browser refers to it by `tag`."""

    pieces: tuple[bytes, ...]
    size: int
    tag: str = field(default_factory=lambda: secrets.token_urlsafe(9))

    @classmethod
    def of(cls, packed: bytes) -> "Frame":
        return cls(tuple(split(packed)), len(packed))

    def packed(self) -> bytes:
        return b"".join(self.pieces)

    def patch_from(self, base: "Frame") -> bytes:
        """Return the patch that turns `base` into this frame."""
        starts = dict(zip(base.pieces, accumulate(map(len, base.pieces), initial=0), strict=False))
        steps: list[int] = []
        new: list[bytes] = []
        for piece in self.pieces:
            start = starts.get(piece, NEW) if len(piece) >= SHORTEST_COPY else NEW
            if start == NEW:
                new.append(piece)
            if steps and start == (NEW if steps[-2] == NEW else steps[-2] + steps[-1]):
                steps[-1] += len(piece)
            else:
                steps += [start, len(piece)]
        return b"".join([struct.pack(f"<{1 + len(steps)}I", len(steps) // 2, *steps), *new])
