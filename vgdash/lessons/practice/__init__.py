"""Practice: a faulty pricer to diagnose by experiment, and then to cure."""
