"""What the methods that damp the call by e^(αm) have in common."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

import numpy as np

from vgcore.methods.base import Explanation, Failure, Method
from vgcore.methods.settings import Setting
from vgcore.models.option import Option
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.numerics.arrays import Flags, Numbers
from vgcore.numerics.validation import number
from vgcore.wording import brief

_ROUND_ALPHAS = (0.25, 0.5, 1, 1.5, 2, 3, 5, 8, 12, 20)
_SHARES_OF_ALPHA_MAX = (0.15, 0.3, 0.4, 0.5, 0.6, 0.75)


def _alphas(model: VarianceGamma) -> list[float]:
    """Return round values below the lowest α_max, and some shares of it."""
    ceiling = float(np.min(model.alpha_max))
    shares = [float(f"{share * ceiling:.2g}") for share in _SHARES_OF_ALPHA_MAX if share * ceiling <= _ROUND_ALPHAS[-1]]
    return sorted({*shares, *(alpha for alpha in _ROUND_ALPHAS if alpha < 0.9 * ceiling)})


Damping = Annotated[Numbers, Setting("α", "α, the damping", partial(number, above=0), trials=_alphas)]


class Damped(Method):
    """A method whose line is α + 1. In the app, all such methods take α from one slider."""

    line_cure = "Lower α"

    if TYPE_CHECKING:

        @property
        def alpha(self) -> Numbers: ...

    @property
    def lines(self) -> tuple[Numbers, ...]:
        return (self.alpha + 1,)

    def admissible(self, option: Option) -> Flags:
        return option.admits(self.alpha)

    def on_branch_point(self, option: Option) -> Flags:
        return super().on_branch_point(option) | (self.alpha == option.alpha_max)

    def clearance(self, lower: Numbers, alpha_max: Numbers) -> Numbers:
        return np.minimum(self.alpha, np.abs(alpha_max - self.alpha))

    def explain(self, failure: Failure) -> Explanation:
        alpha, ceiling = float(self.alpha), float(failure.option.alpha_max)
        if failure.cause == "contour" and self.on_branch_point(failure.option) and failure.option.clock_shape >= 1:
            figures = "α is exactly α_max, so the line meets a branch point and the integral diverges"
            return Explanation("Contour", "α is exactly α_max", figures, self.line_cure)
        if failure.cause == "contour" and alpha >= ceiling:
            where = f"α = {brief(alpha)} is past α_max = {brief(ceiling)}"
            figures = f"{where}, so the integral itself is off by {failure.size}"
            return Explanation("Contour", "α is past α_max", figures, self.line_cure)
        return super().explain(failure)

    def other_line(self, option: Option) -> str:
        """Return how to move the line away from its nearest singularity."""
        return "raise α" if self.alpha <= abs(option.alpha_max - self.alpha) else "lower α"
