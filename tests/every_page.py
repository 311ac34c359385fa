"""A scenario that has every page's settings as attributes, since a test often sets those of several."""

from vgdash.pages import PAGES
from vgdash.scenario import links, presets
from vgdash.scenario.kinds import settings


@settings
class Scenario(*(page.settings for page in PAGES.values())):
    pass


BLOW_UP, MILD = presets.BLOW_UP.seen_as(Scenario), presets.MILD.seen_as(Scenario)


def from_link(query):
    outcome = links.from_link(query)
    return outcome._replace(scenario=outcome.scenario.seen_as(Scenario))
