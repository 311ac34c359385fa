"""The settings of Singularities."""

from vgdash.scenario.kinds import Choice, Switch, settings
from vgdash.scenario.shared import Scenario


@settings
class Singularities(Scenario):
    singularities_tab: Choice = Choice.first_of(
        "Tab", plane="Complex plane", denominator="Denominator", line="Along the line"
    )
    plane: Choice = Choice.first_of("Show", modulus="Modulus", phase="Phase")
    whole_strip: Switch = Switch(
        "Whole strip", False, help="Zoom out until both branch points show, however far they are."
    )
    part: Choice = Choice.first_of("Show", modulus="Log modulus", real="Real part", imaginary="Imaginary part")
