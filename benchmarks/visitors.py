"""Visitors without a browser, since twenty browsers drawing in software would measure themselves."""

import asyncio
import json
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from urllib.parse import urlencode, urlsplit

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol


class Visitor:
    """Speaks Streamlit's protocol, and drags σ on Compare as the released commit's page does."""

    def __init__(self, address: str, line: ClientConnection, link: Mapping[str, object]) -> None:
        self.address, self.line, self.link = address, line, dict(link)
        self.moves, self.inbox = 0, ""
        self.parts: dict[str, str] = {}  # the JSON of each component, by its name

    async def run(self, message: object = None) -> None:
        request = BackMsg()
        request.rerun_script.query_string = urlencode(self.link)
        if message:
            request.rerun_script.widget_states.widgets.add(id=self.inbox, json_value=json.dumps({"message": message}))
        await self.line.send(request.SerializeToString())
        while not (answer := ForwardMsg.FromString(await self.line.recv(decode=False))).HasField("script_finished"):
            component = answer.delta.new_element.bidi_component
            self.parts[component.component_name] = component.json
            self.inbox = component.id if component.component_name == "vg_inbox" else self.inbox

    async def move(self, sigma: float) -> str:
        """The caption of the picture that answers a move."""
        self.moves += 1
        await self.run({"number": self.moves, "changes": {"sigma": str(sigma)}, "dragging": "sigma"})
        return json.loads(self.parts["vg_chart"])["caption"]


class FrameVisitor(Visitor):
    """Drags as today's page does, with a request to the route for each frame."""

    async def move(self, sigma: float) -> str:
        frames, server = json.loads(self.parts["vg_echo"])["frames"], urlsplit(self.address)
        query = urlencode({**self.link, "sigma": sigma, "dragging": "sigma"})
        reader, writer = await asyncio.open_connection("127.0.0.1", server.port)
        try:
            writer.write(
                f"GET /{frames['route']}/compare?{query} HTTP/1.0\r\nx-vg-pass: {frames['pass']}\r\n\r\n".encode()
            )
            body = (await reader.read()).partition(b"\r\n\r\n")[2]
        finally:
            writer.close()
        return json.loads(body[4 : 4 + int.from_bytes(body[:4], "little")])["caption"]


@asynccontextmanager
async def arrive(address: str, kind: type[Visitor], link: Mapping[str, object]) -> AsyncIterator[Visitor]:
    """A visitor who has opened Compare."""
    url = f"{address.replace('http', 'ws')}/_stcore/stream"
    async with connect(
        url, subprotocols=[Subprotocol("streamlit")], max_size=None, proxy=None, ping_interval=None
    ) as line:
        visitor = kind(address, line, link)
        await visitor.run()
        yield visitor
