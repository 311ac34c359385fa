"""The list of pages. Each has a folder here, and a script in pages/ under the same name, which is its address."""

from importlib import import_module

from vgdash.site import Page

HOME = "compare"
GROUPS = {
    "Learn": ("start", "lessons", "practice", "paper"),
    "Explore": (HOME, "admissibility", "singularities", "convergence", "what_if"),
    "Your own work": ("check", "choose", "fit"),
}
PAGES: dict[str, Page] = {
    address: import_module(f"{__name__}.{address}").PAGE for group in GROUPS.values() for address in group
}
