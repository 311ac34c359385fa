"""What the readers return. The fits define those types, so that they do not depend on the readers."""

from vgcore.fitting.data import Chain, History, Layout, Skipped

__all__ = ["Chain", "History", "Layout", "Skipped"]
