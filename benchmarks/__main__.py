"""Run the named parts of the benchmark, or all of them."""

import argparse
import platform
from importlib import import_module

from vgdash.serving.capacity import usable_cores

PARTS = (
    *("peers", "models", "accuracy", "fits", "files", "advice", "slips", "mutants"),
    *("frame", "visit", "drag", "position", "classroom", "endurance"),
)

parser = argparse.ArgumentParser(prog="python3 run.py benchmark", description=__doc__)
parser.add_argument("parts", nargs="*", metavar="part", help=f"any of: {', '.join(PARTS)}")
parts = parser.parse_args().parts or PARTS
if unknown := [part for part in parts if part not in PARTS]:
    parser.error(f"unknown part {unknown[0]!r}; choose from {', '.join(PARTS)}")
print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}, {usable_cores()} cores")
for part in parts:
    print(f"\n=== {part} ===", flush=True)
    import_module(f"benchmarks.{part}").main()
