"""Fit the model to a price history or to option quotes."""
