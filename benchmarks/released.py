"""The released code, as the baseline that speeds are measured against."""

import importlib
import io
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType

BASELINE = "50f0338"
ROOT = Path(__file__).resolve().parents[1]


@contextmanager
def checkout(commit: str = BASELINE) -> Iterator[Path]:
    """A temporary folder that holds the files of a commit."""
    export = subprocess.run(["git", "archive", "--format=tar", commit], cwd=ROOT, capture_output=True)
    if export.returncode:
        reason = export.stderr.decode(errors="replace").strip()
        raise RuntimeError(f"the baseline needs a git clone that holds commit {commit}: {reason}")
    with TemporaryDirectory(prefix="vg-released-") as folder:
        with tarfile.open(fileobj=io.BytesIO(export.stdout)) as archive:
            archive.extraction_filter = getattr(tarfile, "data_filter", None)  # absent before Python 3.11.4
            archive.extractall(folder)
        yield Path(folder)


def load(folder: Path) -> ModuleType:
    """The `vgcore` in another folder, which leaves the one already imported in its place."""

    def unload() -> dict[str, ModuleType]:
        return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] == "vgcore"}

    ours = unload()
    sys.path.insert(0, str(folder))
    try:
        return importlib.import_module("vgcore")
    finally:
        sys.path.remove(str(folder))
        unload()
        sys.modules.update(ours)
