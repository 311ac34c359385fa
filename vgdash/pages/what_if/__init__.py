"""What if: price, smile, returns and Greeks, against a pinned baseline."""

from vgdash.pages.what_if import picture
from vgdash.pages.what_if.settings import WhatIf
from vgdash.site import Page

PAGE = Page("What if", WhatIf, picture.picture, unused=("alpha",))
