"""Check: a visitor's own prices against the exact ones, and the slip that explains the gap."""

from vgdash.pages.check import picture
from vgdash.pages.check.settings import Check
from vgdash.site import Page

PAGE = Page(
    "Check", Check, picture.picture, unused=("alpha",), private="prices", prepare=f"{__name__}.controls:prepare"
)
