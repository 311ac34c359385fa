"""Speed and memory, measured as ratios within one run. `python run.py benchmark` runs every part."""
