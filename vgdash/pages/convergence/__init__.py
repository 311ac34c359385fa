"""Convergence: error against nodes, step, strike and time."""

from vgdash.pages.convergence import picture
from vgdash.pages.convergence.settings import Convergence
from vgdash.site import Page

PAGE = Page("Convergence", Convergence, picture.picture)
