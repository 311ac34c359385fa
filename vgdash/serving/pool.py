"""Shares the worker processes among visitors.

Frames are drawn in processes, since threads slow each other down over the GIL, and cannot be stopped.
The workers form two lanes. A frame that exceeds its time budget in the quick lane starts again in the slow lane, whose
processes have a low priority. Its drag stays there while its frames are slow, so it delays only other slow ones.
"""

import asyncio
import json
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypedDict

from vgdash.pages import HOME
from vgdash.paths import PACKAGE
from vgdash.serving.capacity import worker_count
from vgdash.serving.orders import HEADER, Ending, FrameOrder, Reply

BUDGET = 0.3  # processor seconds for a frame in the quick lane
HEAVY = 0.15  # a frame that takes longer sends the next one of its drag to the slow lane, once that has started
SLOW_DRAGS_REMEMBERED = 256

# Returns whether a frame is only a prefetch. That changes if a visitor needs the frame while it is queued.
IsAhead = Callable[[], bool]


class _Launch(TypedDict, total=False):
    creationflags: int
    start_new_session: bool


def launch_options(*, low_priority: bool) -> _Launch:
    """Return what keeps Ctrl-C from a worker, which the server ends itself, and on Windows sets its priority."""
    if sys.platform == "win32":
        priority = subprocess.IDLE_PRIORITY_CLASS if low_priority else 0
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | priority}
    return {"start_new_session": True}


class _Worker:
    """One process. It starts when first needed, and again if it has died."""

    def __init__(self, *, low_priority: bool) -> None:
        self._low_priority = low_priority
        self._process: asyncio.subprocess.Process | None = None
        self._given_up = False

    async def draw(self, order: FrameOrder, budget: float | None) -> Reply:
        self._given_up = False
        try:
            if self._process is None or self._process.returncode is not None:
                self._process = await self._start()
            if self._given_up:
                return Reply(Ending.STOPPED)
            self._send([order, budget])
            assert self._process.stdout is not None
            result, seconds, length = HEADER.unpack(await self._process.stdout.readexactly(HEADER.size))
            return Reply(Ending(result), seconds, await self._process.stdout.readexactly(length))
        except (OSError, asyncio.IncompleteReadError):
            await self.close()
            return Reply(Ending.FAILED)

    def give_up(self) -> None:
        self._given_up = True
        self._send(None)

    async def close(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            with suppress(ProcessLookupError):
                process.kill()
            await process.wait()

    def _send(self, message: object) -> None:
        if self._process and self._process.stdin and not self._process.stdin.is_closing():
            self._process.stdin.write(json.dumps(message).encode() + b"\n")

    async def _start(self) -> asyncio.subprocess.Process:
        flags = ["--low-priority"] if self._low_priority else []
        return await asyncio.create_subprocess_exec(
            *(sys.executable, "-m", "vgdash.serving.worker", *flags),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=PACKAGE.parent,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            limit=2**22,
            **launch_options(low_priority=self._low_priority),
        )


class _Lane:
    """Some workers and their queue. Prefetches wait behind frames that a visitor needs now."""

    def __init__(self, *workers: _Worker) -> None:
        self.workers, self._idle = workers, list(workers)
        self.warming: list[asyncio.Task[Reply]] = []
        self._queue: dict[asyncio.Future[_Worker], IsAhead] = {}

    def warm_up(self) -> bool:
        """Start the workers, and let each draw once, since a first frame is slow. Returns whether they are ready."""
        first = FrameOrder(HOME, "", "sigma")
        self.warming = self.warming or [asyncio.create_task(self.draw(first, None, lambda: True)) for _ in self.workers]
        return all(task.done() for task in self.warming)

    async def draw(self, order: FrameOrder, budget: float | None, ahead: IsAhead) -> Reply:
        worker = await self._acquire(ahead)
        drawing = asyncio.ensure_future(worker.draw(order, budget))
        drawing.add_done_callback(lambda _: self._release(worker))
        try:
            return await asyncio.shield(drawing)
        except asyncio.CancelledError:
            if not drawing.done():
                worker.give_up()
            raise

    async def _acquire(self, ahead: IsAhead) -> _Worker:
        if self._idle:
            return self._idle.pop()
        turn: asyncio.Future[_Worker] = asyncio.get_running_loop().create_future()
        self._queue[turn] = ahead
        try:
            return await turn
        except asyncio.CancelledError:
            if not turn.cancelled():
                self._release(turn.result())
            raise

    def _release(self, worker: _Worker) -> None:
        while self._queue:
            turn = min(self._queue, key=lambda waiting: self._queue[waiting]())
            del self._queue[turn]
            if not turn.cancelled():
                return turn.set_result(worker)
        self._idle.append(worker)


class WorkerPool:
    """Draws frames. Cancelling `draw` drops the work, whether it is waiting or under way."""

    def __init__(self, workers: int | None = None) -> None:
        """Take so many `workers` for each lane, or else share out as many as the host has room for."""
        count = 2 * workers if workers else worker_count()
        self._quick = _Lane(*(_Worker(low_priority=False) for _ in range(count - count // 2)))
        self._slow = _Lane(*(_Worker(low_priority=True) for _ in range(count // 2)))
        self._slow_drags: dict[tuple[str, ...], None] = {}  # a set that remembers its order

    def open(self) -> None:
        self._quick.warm_up()

    async def close(self) -> None:
        for task in (*self._quick.warming, *self._slow.warming):
            task.cancel()
        for worker in (*self._quick.workers, *self._slow.workers):
            await worker.close()

    async def draw(self, order: FrameOrder, ahead: IsAhead = lambda: False) -> Reply:
        if not self._slow.workers:
            return await self._quick.draw(order, None, ahead)
        reply = Reply(Ending.STOPPED)
        if order.drag not in self._slow_drags or not self._slow.warm_up():
            reply = await self._quick.draw(order, BUDGET, ahead)
        if reply.ending is Ending.STOPPED:
            self._record_drag(order, heavy=True)
            reply = await self._slow.draw(order, None, ahead)
        self._record_drag(order, heavy=reply.seconds > HEAVY)
        return reply

    def _record_drag(self, order: FrameOrder, *, heavy: bool) -> None:
        self._slow_drags.pop(order.drag, None)
        if heavy:
            self._slow_drags[order.drag] = None
        if len(self._slow_drags) > SLOW_DRAGS_REMEMBERED:
            del self._slow_drags[next(iter(self._slow_drags))]
