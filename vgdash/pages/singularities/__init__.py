"""Singularities: the poles and branch points beside each method's line."""

from vgdash.pages.singularities import picture
from vgdash.pages.singularities.settings import Singularities
from vgdash.site import Page

PAGE = Page("Singularities", Singularities, picture.picture)
