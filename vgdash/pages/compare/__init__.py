"""Compare: live price surfaces, each with its verdict at the marker."""

from vgdash.pages.compare import picture
from vgdash.pages.compare.settings import Compare
from vgdash.site import Page

PAGE = Page(
    "Compare",
    Compare,
    picture.picture,
    compact=picture.compact,
    code=picture.code,
    prepare=f"{__name__}.controls:apply_fix",
)
