"""Every setting of the app, declared once, and the scenario that holds a value for each."""
