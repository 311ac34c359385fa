"""Readers for price histories and option chains, as people save them: text tables and workbooks.

A file passes through formats/ (bytes to rows), cells/ (text to numbers and dates) and tables/, to history/, chain/
or pricer/. Each imports only from those before it, and from the modules beside this one, which serve them all.
"""

import sys

from vgcore.files import types
from vgcore.files.chain.read import read_chain
from vgcore.files.chain.records import CHAIN_ROLES
from vgcore.files.errors import FileError
from vgcore.files.history.columns import PRICE_ROLES
from vgcore.files.history.read import read_prices
from vgcore.files.types import Chain, History, Layout, Skipped

__all__ = ["CHAIN_ROLES", "PRICE_ROLES", "Chain", "FileError", "History", "Layout", "Skipped"]
__all__ += ["read_chain", "read_prices"]

# Released programs import these two names. Listed in `vgcore.aliases`, they would load the readers with `vgcore`.
arrays = results = sys.modules["vgcore.files.arrays"] = sys.modules["vgcore.files.results"] = types
