"""The route that turns a link, which is the body of a POST, into a QR code. Nothing is kept or logged."""

import segno
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from vgdash.serving.guard import HEADERS, bounded_body, from_own_page, refusal

LONGEST = 2000  # bytes. A denser code cannot be scanned from across a room


async def qr_code(request: Request) -> Response:
    """Answer with the code as the address of an SVG image."""
    if not from_own_page(request):
        return refusal(403, "QR codes are for the app's own pages.")
    try:
        link = await bounded_body(request, LONGEST)
    except ClientDisconnect:
        return Response(status_code=204)
    if not 0 < len(link) <= LONGEST:
        return refusal(400, f"A QR code takes a link of up to {LONGEST:,} characters, and this view's is longer.")
    image = segno.make_qr(link, error="l").svg_data_uri(light="#fff", omitsize=True)
    return Response(image, media_type="text/plain", headers=HEADERS)
