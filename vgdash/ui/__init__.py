"""The shell, the sidebar, and the controls that pages share."""
