"""Visitors without a browser, since thirty browsers drawing in software would measure themselves."""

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
    """Opens Compare by Streamlit's protocol, and drags σ as the page does, with a request for each frame."""

    def __init__(self, address: str, line: ClientConnection, link: Mapping[str, object]) -> None:
        self.address, self.line, self.link = address, line, dict(link)
        self.parts: dict[str, str] = {}  # the JSON of each component, by its name

    async def run(self) -> None:
        request = BackMsg()
        request.rerun_script.query_string = urlencode(self.link)
        await self.line.send(request.SerializeToString())
        while not (answer := ForwardMsg.FromString(await self.line.recv(decode=False))).HasField("script_finished"):
            component = answer.delta.new_element.bidi_component
            self.parts[component.component_name] = component.json

    async def move(self, sigma: float) -> str:
        """The caption of the picture that answers a move."""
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
async def arrive(address: str, link: Mapping[str, object]) -> AsyncIterator[Visitor]:
    """A visitor who has opened Compare."""
    url = f"{address.replace('http', 'ws')}/_stcore/stream"
    async with connect(
        url, subprotocols=[Subprotocol("streamlit")], max_size=None, proxy=None, ping_interval=None
    ) as line:
        visitor = Visitor(address, line, link)
        await visitor.run()
        yield visitor
