"""From tables to an option chain."""
