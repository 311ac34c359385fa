"""A class of 20 opens Compare at once and drags sliders, on loopback.

Twenty browsers drawing in software would measure themselves, so each student here speaks Streamlit's
protocol directly, and sends its next value the moment that the last is answered.
"""

import asyncio
import json
from time import perf_counter
from urllib.parse import parse_qsl

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect
from websockets.typing import Subprotocol

from tests.driver import serve

STUDENTS, MOVES = 20, 25


async def student(address: str, seat: int, pause: float) -> tuple[list[float], int]:
    """Each answer's time, the first being the page's opening, and how many were errors or not this seat's."""
    rng, times, wrong, inbox = np.random.default_rng([seat, int(pause)]), [], 0, ""
    expected = {"strike": str(80 + seat), "sigma": "0.25"}
    url = f"{address.replace('http', 'ws')}/_stcore/stream"
    async with connect(url, subprotocols=[Subprotocol("streamlit")], max_size=None, proxy=None) as socket:
        for number in range(MOVES + 1):
            request = BackMsg()
            request.rerun_script.query_string = f"strike={expected['strike']}"
            if number:
                await asyncio.sleep(rng.uniform(0, 2 * pause))
                expected["sigma"] = str(rng.uniform(0.1, 0.5))
                message = {"number": number, "changes": {"sigma": expected["sigma"]}, "dragging": "sigma"}
                request.rerun_script.widget_states.widgets.add(id=inbox, json_value=json.dumps({"message": message}))
            start, link, charts = perf_counter(), {}, 0
            await socket.send(request.SerializeToString())
            while not (answer := ForwardMsg.FromString(await socket.recv(decode=False))).HasField("script_finished"):
                component = answer.delta.new_element.bidi_component
                inbox = component.id if component.component_name == "vg_inbox" else inbox
                charts += (
                    component.component_name == "vg_chart"
                    and f"K = {expected['strike']}," in json.loads(component.json)["caption"]
                )
                if component.component_name == "vg_echo":
                    link = dict(parse_qsl(json.loads(component.json)["link"]))
            times.append(perf_counter() - start)
            wrong += charts != 1 or not expected.items() <= link.items()
    return times, wrong


async def lesson(address: str, students: int, pause: float) -> None:
    seats = (student(address, seat, pause) for seat in range(students))
    times, wrong = zip(*await asyncio.wait_for(asyncio.gather(*seats), 600), strict=True)
    opening, moves = 1000 * np.array(times)[:, 0], 1000 * np.array(times)[:, 1:]
    pace = f"a move every {pause:g} s" if pause else "dragging without pause"
    print(
        f"{students:2} {pace}: opening {opening.max():.0f} ms at most; a move {np.median(moves):.0f} ms (median), "
        f"{np.percentile(moves, 95):.0f} ms (95th percentile); {sum(wrong)} wrong answers of {moves.size + students}"
    )


def main() -> None:
    with serve() as (address, process, log):
        for students, pause in ((1, 0.0), (STUDENTS, 2.0), (STUDENTS, 0.0)):
            asyncio.run(lesson(address, students, pause))
            print(f"   server memory {psutil.Process(process.pid).memory_info().rss / 1e6:.0f} MB")
        print(f"The server logged {log.read_text().count('Traceback')} errors.")
