"""The studies behind the app's plots, as plain functions of one model, market, strike and maturity."""
