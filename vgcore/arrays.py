"""The types of what the functions take and give, for a caller's own annotations."""

from vgcore.numerics.arrays import *  # noqa: F403
