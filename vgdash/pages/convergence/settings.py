"""The settings of Convergence."""

from vgdash.scenario.kinds import Choice, Switch, settings
from vgdash.scenario.shared import Scenario


@settings
class Convergence(Scenario):
    convergence_tab: Choice = Choice.first_of(
        "Tab", n="Against n", eta="Against η", strikes="Across strikes", parts="Four parts", time="Against time"
    )
    hold: Choice = Choice.first_of("Hold fixed", eta="Hold η", cut="Hold the cut nη", neither="Hold neither")
    against_exact: Switch = Switch("Against the exact price", False)
