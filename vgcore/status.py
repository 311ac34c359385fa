"""The status that a method reports with each price."""

from enum import IntEnum


class Status(IntEnum):
    """Whether a method's formula applies.

    OK
        The formula applies. Use `diagnose` to see whether the grid is fine enough.
    INADMISSIBLE
        The line of integration lies outside the strip. Move α + 1 into the model's `strip`.
    UNDEFINED
        The martingale condition fails and the price is NaN. Lower θ, ν or σ.
    UNCONVERGED
        A quadrature missed its tolerance, or a sum is not finite. Use `Reference`.
    """

    OK = 0
    INADMISSIBLE = 1
    UNDEFINED = 2
    UNCONVERGED = 3
