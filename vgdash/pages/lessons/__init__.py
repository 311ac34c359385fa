"""Lessons: a question, one control, the mechanism beside its symptom, and the cure."""

from vgdash.pages.lessons import picture
from vgdash.pages.lessons.settings import Lessons
from vgdash.site import Page

PAGE = Page("Lessons", Lessons, picture.picture, shared=False, knob=lambda s: picture.opened(s).knob, place="lesson")
