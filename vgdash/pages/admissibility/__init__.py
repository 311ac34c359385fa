"""Admissibility: where α is allowed, and where it is any good."""

from vgdash.pages.admissibility import picture
from vgdash.pages.admissibility.settings import Admissibility
from vgdash.site import Page

PAGE = Page("Admissibility", Admissibility, picture.picture)
