"""The settings of Check."""

from vgdash.scenario.kinds import Text, settings
from vgdash.scenario.shared import Scenario


@settings
class Check(Scenario):
    prices: Text = Text("Your prices", "")
    price_columns: Text = Text("The columns of your prices", "")  # such as price=FFT&strike=K
    price_strikes: Text = Text("Their strikes", "")
