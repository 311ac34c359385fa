"""From a table to a price history."""
