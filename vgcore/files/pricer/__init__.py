"""The prices that a pricer gave: typed, printed by a program, or saved as a table."""
