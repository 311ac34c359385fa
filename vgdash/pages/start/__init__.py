"""Start: Fourier option pricing from zero, one idea a step."""

from vgdash.pages.start import picture
from vgdash.pages.start.settings import Start
from vgdash.site import Page

PAGE = Page("Start", Start, picture.picture, shared=False, own_sliders=lambda s: [picture.knob(s)], place="step")
