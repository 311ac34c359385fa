"""Fix it: cheap settings that make one method right at the marker."""

from vgcore import tune
from vgdash.settings.changes import changed
from vgdash.settings.grids import LARGEST_N
from vgdash.settings.scenario import Scenario, values_of
from vgdash.text.explain import NO_CURE_NEEDED
from vgdash.text.notices import worded
from vgdash.text.verdicts import Fix
from vgdash.views import compute


def find_fix(scenario: Scenario, key: str) -> Fix:
    """The fix, or a `ValueError` that says what stands in its way."""
    tolerance = NO_CURE_NEEDED * scenario.spot
    cured = tune(*scenario.case, kind=scenario.kind, method=scenario.pricer(key), tolerance=tolerance, max_n=LARGEST_N)
    outcome = changed(scenario, values_of(cured))
    if outcome.refusals:
        raise ValueError(f"The cure for {cured.label} is beyond the app's limits: {worded(outcome)[0].rstrip('.')}")
    return Fix(key, scenario, compute.finding(scenario, key), outcome.scenario)
