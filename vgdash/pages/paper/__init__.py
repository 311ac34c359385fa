"""Paper: Itkin's figures, tables and claims, computed live."""

from vgdash.pages.paper import picture
from vgdash.pages.paper.settings import Paper
from vgdash.site import Page

PAGE = Page("Paper", Paper, picture.picture, shared=False)
