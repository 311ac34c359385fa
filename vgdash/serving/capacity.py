"""How many worker processes this host has the cores and the memory for."""

import math
import os
from pathlib import Path

import psutil

SETTING = "VG_WORKERS"
MOST_WORKERS = 8  # four in each lane
MOST_ASKED = 64
_MB = 2**20
_SERVER_BYTES = (285 + 64) * _MB  # the server, and its cache of frames
_WORKER_BYTES = 92 * _MB
_CONTROL_GROUPS = Path("/sys/fs/cgroup")  # where a container's limits stand, under either version's names


def _limits(*names: str) -> list[int]:
    """Return the numbers in some files of the control groups. "max" and −1 stand for no limit, and are left out."""
    files = (_CONTROL_GROUPS / name for name in names)
    return [
        int(word) for file in files if os.access(file, os.R_OK) for word in file.read_text().split() if word.isdigit()
    ]


def usable_memory() -> int:
    """Return the bytes of memory that the machine has, or the container's limit if that is less."""
    return min([psutil.virtual_memory().total, *_limits("memory.max", "memory/memory.limit_in_bytes")])


def usable_cores() -> int:
    """Return the cores that this process may use, by its affinity and its container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    match _limits("cpu.max") or _limits("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"):
        case [quota, period]:
            return min(cores, math.ceil(quota / period))
    return cores


def workers_for(cores: int, memory: int) -> int:
    """Return two workers a core, one for each lane, or as many as the memory holds. Slides need at least one."""
    return max(1, min(2 * cores, MOST_WORKERS, (memory - _SERVER_BYTES) // _WORKER_BYTES))


def worker_count() -> int:
    """Return the number of workers that was set, or else the number that suits this host."""
    if not (asked := os.environ.get(SETTING, "").strip()):
        return workers_for(usable_cores(), usable_memory())
    if not (asked.isdecimal() and 1 <= int(asked) <= MOST_ASKED):
        raise SystemExit(f"{SETTING} must be a whole number from 1 to {MOST_ASKED}, not “{asked[:40]}”.")
    return int(asked)
