"""Readers for price histories and option chains, as people save them: text tables and workbooks.

A file passes through formats/ (bytes to rows), cells/ (text to numbers and dates) and tables/, to history/, chain/
or pricer/. Each imports only from those before it, and from the modules beside this one, which serve them all.
"""

from vgcore.aliases import add_aliases
from vgcore.files.chain.read import read_chain
from vgcore.files.chain.records import CHAIN_ROLES
from vgcore.files.errors import FileError
from vgcore.files.history.columns import PRICE_ROLES
from vgcore.files.history.read import read_prices
from vgcore.files.types import Chain, History, Layout, Skipped

__all__ = ["CHAIN_ROLES", "PRICE_ROLES", "Chain", "FileError", "History", "Layout", "Skipped"]
__all__ += ["read_chain", "read_prices"]

# These are added here so that importing `vgcore` loads no reader.
add_aliases({"files.arrays": "files.types", "files.results": "files.types"})
