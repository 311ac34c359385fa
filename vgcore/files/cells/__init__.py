"""From text to numbers and dates: one cell at a time, then a column as a whole."""
