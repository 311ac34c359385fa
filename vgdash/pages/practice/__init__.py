"""Practice: find what is wrong with a pricer by experiment, commit to an answer, and cure it."""

from vgdash.pages.practice import picture
from vgdash.pages.practice.settings import Practice
from vgdash.site import Page

PAGE = Page(
    "Practice", Practice, picture.picture, shared=False, own_sliders=lambda s: [picture.attempt(s).knob], place="puzzle"
)
