"""Which requests the app's own routes answer: those from the pages that Streamlit admits."""

import secrets
from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from vgdash.addresses import LOOPBACK, machine_addresses
from vgdash.paths import FRAME_PASS

# Frames are mostly floats, which compress too little to be worth the time. A stated encoding keeps gzip off.
# The browser tells the routes' answers from a proxy's or from Streamlit's by `x-vg-route`.
HEADERS = {
    "cache-control": "no-store",
    "content-encoding": "identity",
    "x-content-type-options": "nosniff",
    "x-vg-route": "1",
}


@dataclass
class Origins:
    """The hosts that a page may come from, besides the one in its request's Host, which a proxy may have rewritten."""

    hosts: set[str] = field(default_factory=set)
    is_any: bool = False

    def allow(self, addresses: Iterable[str], *, is_any: bool) -> None:
        """Allow these names or URLs, and this machine's own, as Streamlit does. Scheme and port play no part."""
        self.hosts = {*filter(None, map(_host_of, addresses)), *LOOPBACK, *machine_addresses()}
        self.is_any = is_any

    def admits(self, origin: str, host: str) -> bool:
        return self.is_any or origin.partition("://")[2] == host or _host_of(origin) in self.hosts


ORIGINS = Origins()


def _host_of(address: str) -> str | None:
    try:
        return urlsplit(address.strip() if "://" in address else f"//{address.strip()}").hostname
    except ValueError:
        return None


def from_own_page(request: Request) -> bool:
    """Return whether a request has the pass, and shows no sign of coming from another site."""
    headers = request.headers
    if headers.get("sec-fetch-site", "same-origin") != "same-origin":
        return False
    if "origin" in headers and not ORIGINS.admits(headers["origin"], headers.get("host", "")):
        return False
    return secrets.compare_digest(headers.get("x-vg-pass", "").encode(), FRAME_PASS.encode())


def refusal(status: int, reason: str) -> Response:
    return PlainTextResponse(reason, status, HEADERS)


async def bounded_body(request: Request, most: int) -> bytes:
    """Return a request's body, or as much of it as shows that it is longer than `most`."""
    body = b""
    async for chunk in request.stream():
        if len(body := body + chunk) > most:
            break
    return body
