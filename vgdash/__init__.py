"""What the pages of VG Explorer share: the scenario, the controls, the views and their figures."""
