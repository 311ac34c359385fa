"""A process that draws frames, one at a time, and can be stopped in the middle of one.

Each line on its input is JSON: `[order, budget]` to draw within that many processor seconds, or `null` to stop the
current frame. It answers each order with `HEADER` and the content, and ends when its input does.
"""

import _thread
import gc
import json
import os
import signal
import sys
import time
import traceback
from queue import SimpleQueue
from threading import Event, Thread

from vgdash.serving.orders import HEADER, Ending, FrameOrder, Reply

_WATCH_SECONDS = 0.02


class _Stopped(BaseException):
    """Raised inside the drawing code, which catches only ordinary exceptions."""


class _Job:
    def __init__(self, order: FrameOrder, budget: float | None) -> None:
        self.order, self.budget = order, budget
        self.unwanted = self.drawing = False
        self.finished = Event()

    def run(self) -> Reply:
        start = time.process_time()
        signal.signal(signal.SIGINT, self._stop_if_unwanted)
        Thread(target=self._watch, args=(start,), daemon=True).start()
        try:
            try:
                self.drawing = True
                content = self.order.draw()
            finally:
                self.drawing = False
        except _Stopped:
            return Reply(Ending.STOPPED)
        except Exception:
            traceback.print_exc()
            return Reply(Ending.FAILED)
        finally:
            self.finished.set()
        return Reply(Ending.DRAWN, time.process_time() - start, content)

    def _watch(self, start: float) -> None:
        while not self.finished.wait(_WATCH_SECONDS):
            self.unwanted |= self.budget is not None and time.process_time() - start > self.budget
            if self.unwanted:
                # This works on every platform, and between any two of NumPy's operations.
                _thread.interrupt_main()

    def _stop_if_unwanted(self, *_: object) -> None:
        if self.drawing and self.unwanted:
            self.drawing = False
            raise _Stopped


def _listen(jobs: SimpleQueue[_Job]) -> None:
    job = None
    for line in sys.stdin:
        if (message := json.loads(line)) is not None:
            jobs.put(job := _Job(FrameOrder(*message[0]), message[1]))
        elif job:
            job.unwanted = True
    os._exit(0)


def main() -> None:
    if "--low-priority" in sys.argv and hasattr(os, "nice"):
        os.nice(19)
    output, sys.stdout = sys.stdout.buffer, sys.stderr
    gc.freeze()  # a garbage collection over all imported objects would take as long as several frames
    jobs: SimpleQueue[_Job] = SimpleQueue()
    Thread(target=_listen, args=(jobs,), daemon=True).start()
    while True:
        result, seconds, content = jobs.get().run()
        output.write(HEADER.pack(result, seconds, len(content)) + content)
        output.flush()


if __name__ == "__main__":
    main()
