"""The frames that all visitors share. Each is drawn once, however many wait for it."""

import asyncio
from collections import OrderedDict
from dataclasses import dataclass, field

from vgdash.serving.orders import Ending, FrameOrder
from vgdash.serving.patches import Frame
from vgdash.serving.pool import WorkerPool

MOST_BYTES = 64 * 2**20


@dataclass
class _Drawing:
    """A frame that is being drawn. `waiting` has an entry for each request, which is true for a prefetch."""

    waiting: list[bool] = field(default_factory=list)
    task: asyncio.Task[Frame | None] = field(init=False)


class FrameCache:
    """Keeps the frames that were used last, up to a size. A frame of a visitor's own prices is never kept or shared."""

    def __init__(self, pool: WorkerPool, most_bytes: int = MOST_BYTES) -> None:
        self.pool, self.most_bytes, self.size = pool, most_bytes, 0
        self._frames: OrderedDict[FrameOrder, Frame] = OrderedDict()
        self._by_tag: dict[str, Frame] = {}
        self._drawings: dict[FrameOrder, _Drawing] = {}

    def tagged(self, tag: str) -> Frame | None:
        """Return the frame with this tag, if it is still cached."""
        return self._by_tag.get(tag)

    def kept(self, order: FrameOrder) -> Frame | None:
        """Return the order's frame if it is cached, and mark it as recently used."""
        if order in self._frames:
            self._frames.move_to_end(order)
        return self._frames.get(order)

    async def get(self, order: FrameOrder, *, ahead: bool = False) -> Frame | None:
        """Return the frame, or None if drawing failed. Drawing stops once every request for it is cancelled."""
        if order.private:
            return await self._draw(order, [ahead])
        if frame := self.kept(order):
            return frame
        if (drawing := self._drawings.get(order)) is None:
            drawing = self._drawings[order] = _Drawing()
            drawing.task = asyncio.create_task(self._draw_and_keep(order, drawing.waiting))
        drawing.waiting.append(ahead)
        try:
            return await asyncio.shield(drawing.task)
        finally:
            drawing.waiting.remove(ahead)
            if not drawing.waiting:
                self._drawings.pop(order).task.cancel()

    async def _draw(self, order: FrameOrder, waiting: list[bool]) -> Frame | None:
        reply = await self.pool.draw(order, lambda: all(waiting))
        return Frame.of(reply.content) if reply.ending is Ending.DRAWN else None

    async def _draw_and_keep(self, order: FrameOrder, waiting: list[bool]) -> Frame | None:
        if frame := await self._draw(order, waiting):
            self._frames[order] = self._by_tag[frame.tag] = frame
            self.size += frame.size
            while self.size > self.most_bytes:
                _, oldest = self._frames.popitem(last=False)
                self.size -= self._by_tag.pop(oldest.tag).size
        return frame
