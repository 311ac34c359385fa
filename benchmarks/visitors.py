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
        self.connection: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None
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
        # Like a browser, it keeps its connection, unless the server has closed it for being idle.
        if self.connection is None or self.connection[0].at_eof():
            self.connection = await asyncio.open_connection("127.0.0.1", server.port, limit=2**20)
        reader, writer = self.connection
        headers = f"host: {server.netloc}\r\nx-vg-pass: {frames['pass']}\r\n"
        writer.write(f"GET /{frames['route']}/compare?{query} HTTP/1.1\r\n{headers}\r\n".encode())
        length = (await reader.readuntil(b"\r\n\r\n")).partition(b"content-length: ")[2].split()[0]
        body = await reader.readexactly(int(length))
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
        try:
            yield visitor
        finally:
            if visitor.connection:
                visitor.connection[1].close()
