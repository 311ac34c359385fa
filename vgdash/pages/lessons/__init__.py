"""Lessons: a question, one control, the mechanism beside its symptom, and the cure."""

from vgdash.pages.lessons import picture
from vgdash.pages.lessons.settings import Lessons
from vgdash.site import Page

PAGE = Page(
    "Lessons", Lessons, picture.picture, shared=False, own_sliders=lambda s: [picture.opened(s).knob], place="lesson"
)
