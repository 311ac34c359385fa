"""The settings that pages share, how a value is checked, and the link."""
