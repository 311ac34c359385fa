"""What if: the change in a position's value from a baseline, its causes, and the Greeks and the smile behind it."""

from vgdash.pages.what_if import code, picture, sliders
from vgdash.pages.what_if.settings import WhatIf
from vgdash.site import Page

PAGE = Page(
    "What if",
    WhatIf,
    picture.picture,
    unused=("alpha",),
    held=lambda s: s.seen_as(WhatIf).not_yet_pinned,
    keeps_held=True,
    own_sliders=sliders.sliders,
    code=code.scripts,
)
