"""Choose: the method and the settings for a range of strikes and maturities."""

from vgdash.pages.choose import picture
from vgdash.pages.choose.settings import Choose
from vgdash.site import Page

PAGE = Page(
    "Choose",
    Choose,
    picture.picture,
    unused=("maturity", "strike", "alpha"),
    held=picture.held_settings,
    code=None,
)
