"""Variance Gamma and Black-Scholes, and an option in the units that the formulas use."""
