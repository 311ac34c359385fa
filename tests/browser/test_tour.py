"""Every page in turn, reached by the menu, with each of its tabs and folds."""

import pytest
from driver import IDLE, PLOT, link, switch_to
from playwright.sync_api import expect
from plotted import tab_setting, tabs

from vgdash.pages import PAGES

# Formulas that KaTeX refused, and notation that was never handed to it.
BROKEN_FORMULAS = r"""() => {
    const main = document.querySelector("[data-testid=stMain]").cloneNode(true);
    const refused = [...main.querySelectorAll(".katex-error, .katex [style*='#cc0000']")].map(one => one.textContent);
    for (const typeset of main.querySelectorAll(".katex, style, pre")) typeset.remove();
    return [...refused, ...main.textContent.match(/\\[a-z]{2,}|\$|\*\*|α_max|\^[({]|\w=\{/g) ?? []];
}"""


@pytest.mark.parametrize("address", PAGES)
def test_the_lead_chart_fits_a_small_laptop_and_every_tab_and_fold_is_typeset(tour, address):
    def check():
        page.wait_for_function(IDLE)
        for fold in page.locator("[data-testid=stMain] details:not([open]) > summary").all()[::-1]:
            fold.click()
        page.wait_for_function(f"{IDLE} && !document.querySelector('[data-testid=stSkeleton]')")
        assert page.evaluate(BROKEN_FORMULAS) == []

    page = tour.page
    page.bring_to_front()
    switch_to(page, PAGES[address].title)
    page.wait_for_function(f"{PLOT}?.getBoundingClientRect().bottom <= innerHeight && {PLOT}.data?.length > 0")
    assert link(page)["theta"] == "-0.2"
    name = tab_setting(address)
    check()
    choices = page.get_by_role("tab") if name.endswith("_tab") else page.locator(f".st-key-control_{name} button")
    for index, tab in list(enumerate(tabs(address)))[1:]:
        choices.nth(index).click()
        page.wait_for_function(f"location.search.includes('{name}={tab[name]}')")
        if address == "lessons":
            page.get_by_role("button", name="Skip the guess").click()
            expect(page.get_by_text("Why, in full")).to_be_visible()
        check()
    if address in ("compare", "admissibility", "singularities", "convergence"):
        expect(page.locator(".katex").first).to_be_visible()
        # The check has to see a broken formula when there is one.
        page.evaluate("document.querySelector('.katex').parentNode.append(String.raw`\\frac1\\pi`)")
        assert page.evaluate(BROKEN_FORMULAS)
        page.evaluate("document.querySelector('.katex').parentNode.lastChild.remove()")
    assert page.evaluate("[...contexts].map(context => context.isContextLost())") == [False]
    tour.check()
