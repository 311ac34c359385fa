"""Readers for price histories and option chains, as people save them: CSV, TSV and xlsx."""

from .chain import read_chain
from .chain_columns import CHAIN_ROLES
from .errors import FileError
from .price_columns import PRICE_ROLES
from .prices import read_prices
from .results import Chain, History, Layout, Skipped

__all__ = [
    "CHAIN_ROLES",
    "PRICE_ROLES",
    "Chain",
    "FileError",
    "History",
    "Layout",
    "Skipped",
    "read_chain",
    "read_prices",
]
