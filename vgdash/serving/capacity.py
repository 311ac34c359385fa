"""How many worker processes this host has the cores and the memory for."""

import os
from pathlib import Path

import psutil
from joblib import cpu_count

SETTING = "VG_WORKERS"
MOST_WORKERS = 8  # four in each lane
MOST_ASKED = 64
_MB = 2**20
_SERVER_BYTES = (285 + 64) * _MB  # the server, and its cache of frames
_WORKER_BYTES = 92 * _MB
# Where a container's limit on memory stands, under either version of Linux's control groups.
_LIMIT_FILES = (Path("/sys/fs/cgroup/memory.max"), Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"))


def usable_memory() -> int:
    """Return the bytes of memory that the machine has, or the container's limit if that is less."""
    limits = [psutil.virtual_memory().total]
    for path in _LIMIT_FILES:
        if os.access(path, os.R_OK) and (text := path.read_text().strip()).isdigit():
            limits.append(int(text))
    return min(limits)


def workers_for(cores: int, memory: int) -> int:
    """Return two workers a core, one for each lane, or as many as the memory holds. Slides need at least one."""
    return max(1, min(2 * cores, MOST_WORKERS, (memory - _SERVER_BYTES) // _WORKER_BYTES))


def worker_count() -> int:
    """Return the number of workers that was set, or else the number that suits this host."""
    if not (asked := os.environ.get(SETTING, "").strip()):
        # Unlike `os.cpu_count`, joblib's allows for the process's affinity and a container's quota.
        return workers_for(cpu_count(), usable_memory())
    if not (asked.isdecimal() and 1 <= int(asked) <= MOST_ASKED):
        raise SystemExit(f"{SETTING} must be a whole number from 1 to {MOST_ASKED}, not “{asked[:40]}”.")
    return int(asked)
