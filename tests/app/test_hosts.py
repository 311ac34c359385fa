"""What depends on the host: its origins, its addresses, its memory and its platform."""

import os
import socket
import subprocess
from types import SimpleNamespace

import psutil
import pytest

from vgdash.addresses import for_the_room
from vgdash.serving import capacity, pool
from vgdash.serving.guard import Origins

MB = 2**20


@pytest.mark.parametrize(
    ("origin", "is_admitted"),
    [
        ("http://inner:8501", True),
        ("https://class.example.org", True),
        ("https://lms.example.org:8443", True),
        ("http://localhost:8080", True),
        ("https://example.org", False),
        ("https://class.example.org.elsewhere.example", False),
        ("https://class.example.org@elsewhere.example", False),
        ("http://[", False),
        ("null", False),
    ],
)
def test_the_routes_admit_the_origins_that_streamlit_is_told_of(origin, is_admitted):
    origins = Origins()
    origins.allow(["class.example.org", " https://lms.example.org "], is_any=False)
    assert origins.admits(origin, "inner:8501") == is_admitted
    origins.allow([], is_any=True)
    assert origins.admits(origin, "inner:8501")


def test_phones_are_given_the_public_name_or_the_rooms_network_first(monkeypatch):
    numbers = {
        "lo": "127.0.0.1",
        "docker0": "172.17.0.1",
        "wifi": "192.168.4.7",
        "cable": "10.0.0.2",
        "usb": "169.254.1.1",
    }
    interfaces = {name: [SimpleNamespace(family=socket.AF_INET, address=number)] for name, number in numbers.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: interfaces)
    monkeypatch.setattr(
        psutil, "net_if_stats", lambda: {name: SimpleNamespace(isup=name != "cable") for name in numbers}
    )
    assert for_the_room("0.0.0.0", "localhost") == ["192.168.4.7", "172.17.0.1"]
    assert for_the_room("0.0.0.0", "class.example.org") == ["class.example.org"]
    assert for_the_room("192.168.4.7", "localhost") == ["192.168.4.7"]
    assert for_the_room("localhost", "localhost") == []


@pytest.mark.parametrize(
    ("cores", "limit", "workers"), [(16, 512, 1), (16, 256, 1), (16, 700, 3), (2, 1024, 4), (16, "max", 8)]
)
def test_workers_fit_the_cores_and_a_containers_memory(monkeypatch, tmp_path, cores, limit, workers):
    (tmp_path / "memory.max").write_text(f"{limit if limit == 'max' else limit * MB}\n")
    (tmp_path / "cpu.max").write_text(f"{cores * 100_000 if cores < 16 else 'max'} 100000\n")
    monkeypatch.setattr(capacity, "_CONTROL_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=8192 * MB))
    monkeypatch.delenv("VG_WORKERS", raising=False)
    assert capacity.worker_count() == workers
    monkeypatch.setenv("VG_WORKERS", "5")
    assert capacity.worker_count() == 5


@pytest.mark.parametrize("text", ["0", "two", "1.5", "65", "²"])
def test_a_bad_number_of_workers_is_named(monkeypatch, text):
    monkeypatch.setenv("VG_WORKERS", text)
    with pytest.raises(SystemExit, match="VG_WORKERS must be a whole number from 1 to 64"):
        capacity.worker_count()


def test_on_windows_a_worker_gets_a_process_group_and_in_the_slow_lane_the_idle_priority(monkeypatch):
    # The values are those of the Windows API.
    for name, flag in {"CREATE_NEW_PROCESS_GROUP": 0x200, "IDLE_PRIORITY_CLASS": 0x40}.items():
        monkeypatch.setattr(subprocess, name, flag, raising=False)
    monkeypatch.setattr(pool, "sys", SimpleNamespace(platform="win32"))
    assert [pool.launch_options(low_priority=low) for low in (False, True)] == [
        {"creationflags": 0x200},
        {"creationflags": 0x240},
    ]
