"""The pages, by their addresses."""

import streamlit as st

from vgdash.paths import APP

HOME = "compare"
TITLES = {
    "start": "Start",
    HOME: "Compare",
    "admissibility": "Admissibility",
    "singularities": "Singularities",
    "convergence": "Convergence",
    "choose": "Choose",
    "check": "Check",
    "lessons": "Lessons",
    "paper": "Paper",
    "what_if": "What if",
    "fit": "Fit",
}
# The pages that draw scenarios of their own, and not the shared one.
SELF_CONTAINED = ("start", "lessons", "paper", "fit")
# The sliders that move nothing on a page, and so are not shown. A page without α has no use for the grids either.
UNUSED = {"choose": ("maturity", "strike", "alpha"), "check": ("alpha",), "what_if": ("alpha",)}


def page(address: str) -> st.Page:
    """The page at an address."""
    return st.Page(APP / "pages" / f"{address}.py", title=TITLES[address], url_path=address, default=address == HOME)
