"""A visitor's own prices for Check: typed, pasted or uploaded. `table` finds the cells, and `read` their values."""
