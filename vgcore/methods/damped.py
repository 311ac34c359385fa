"""What the methods that damp the call by e^(αm) have in common.

Their line is α + 1. Above 0 it gives the call, between −1 and 0 it is Lewis's, and below −1 it gives the put:

    p₋ − 1           −1        0            α_max
      ●───────────────×────────×──────────────●
           the put      Lewis      the call
"""

from typing import TYPE_CHECKING, Annotated

import numpy as np

from vgcore.methods.base import Explanation, Failure, Method
from vgcore.methods.settings import Setting
from vgcore.models.option import Option
from vgcore.numerics.arrays import Flags, Numbers, anywhere
from vgcore.numerics.validation import number
from vgcore.wording import told_apart

POLES = (-1.0, 0.0)  # the values of α whose line runs through one
_ROUND_ALPHAS = (0.25, 0.5, 1, 1.5, 2, 3, 5, 8, 12, 20)
_SHARES_OF_THE_ROOM = (0.15, 0.3, 0.4, 0.5, 0.6, 0.75)
_BETWEEN_THE_POLES = (-0.5, -0.65, -0.35, -0.8, -0.2)


def _distances(room: float) -> list[float]:
    """Return round distances from a pole that are within the room to a branch point, and some shares of that."""
    shares = [float(f"{share * room:.2g}") for share in _SHARES_OF_THE_ROOM if share * room <= _ROUND_ALPHAS[-1]]
    return sorted({*shares, *(alpha for alpha in _ROUND_ALPHAS if alpha < 0.9 * room)})


def _off_the_poles(name: str, value: object) -> Numbers:
    alpha = number(name, value)
    if anywhere(is_a_pole := (alpha == POLES[0]) | (alpha == POLES[1])):
        pole = np.asarray(alpha)[is_a_pole][0]
        raise ValueError(
            f"{name} must not be 0 or -1, where the line runs through a pole of the integrand, got {pole:g}"
        )
    return alpha


Damping = Annotated[Numbers, Setting("α", "α, the damping", _off_the_poles)]


class Damped(Method):
    """A method whose line is α + 1. In the app, all such methods take α from one slider."""

    if TYPE_CHECKING:

        @property
        def alpha(self) -> Numbers: ...

    @property
    def line_cure(self) -> str:
        return "Lower α" if np.all(np.greater(self.alpha, 0)) else "Raise α"

    @property
    def lines(self) -> tuple[Numbers, ...]:
        return (self.alpha + 1,)

    def admissible(self, option: Option) -> Flags:
        return option.admits(self.alpha)

    def on_branch_point(self, option: Option) -> Flags:
        return super().on_branch_point(option) | (self.alpha == option.alpha_max)

    def clearance(self, lower: Numbers, alpha_max: Numbers) -> Numbers:
        to_a_pole = np.minimum(np.abs(self.alpha), np.abs(self.alpha + 1))
        return np.minimum(to_a_pole, np.minimum(np.abs(alpha_max - self.alpha), np.abs(self.alpha + 1 - lower)))

    def trial_values(self, option: Option) -> tuple[str, list[float]]:
        """Return the values of α to try, which all lie on the same side of the poles as the present one."""
        if (alpha := float(np.ravel(self.alpha)[0])) > 0:
            return "alpha", [alpha, *_distances(float(np.min(option.alpha_max)))]
        if alpha > -1:
            return "alpha", [alpha, *_BETWEEN_THE_POLES]
        return "alpha", [alpha, *(round(-1 - one, 12) for one in _distances(-float(np.max(option.reach[0]))))]

    def explain(self, failure: Failure) -> Explanation:
        option = failure.option
        alpha, (lower, alpha_max) = float(self.alpha), map(float, option.reach)
        name, limit = ("α_max", alpha_max) if alpha > 0 else ("α_min", lower - 1)
        if failure.cause == "contour" and self.on_branch_point(option) and option.explodes_near(alpha + 1):
            figures = f"α is exactly {name}, so the line meets a {option.model.edge} and the integral diverges"
            return Explanation("Contour", f"α is exactly {name}", figures, self.line_cure)
        if failure.cause == "contour" and abs(alpha) >= abs(limit):
            where = "α = {} is past {name} = {}".format(*told_apart(alpha, limit), name=name)
            figures = f"{where}, so the integral itself is off by {failure.size}"
            return Explanation("Contour", f"α is past {name}", figures, self.line_cure)
        return super().explain(failure)

    def other_line(self, option: Option) -> str:
        """Return how to move the line away from its nearest singularity."""
        lower, alpha_max = map(float, option.reach)
        nearest = min((*POLES, lower - 1, alpha_max), key=lambda point: abs(point - float(self.alpha)))
        is_branch_point = nearest not in POLES
        return "raise α" if (nearest < 0 if is_branch_point else self.alpha > nearest) else "lower α"
