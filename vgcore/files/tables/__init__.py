"""From rows to a table: where it starts, and what its columns are called."""
