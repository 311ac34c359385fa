"""Speed and memory, measured as ratios within one run. `python3 run.py benchmark` runs every part."""
