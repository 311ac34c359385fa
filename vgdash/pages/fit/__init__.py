"""Fit: parameters from a price history or from option quotes."""

from vgdash.pages.fit.settings import Fit
from vgdash.site import Page

PAGE = Page("Fit", Fit, shared=False)
