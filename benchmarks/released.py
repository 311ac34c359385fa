"""The released code, as the baseline that speeds are measured against."""

import io
import subprocess
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

COMMIT = "87f36c9"
ROOT = Path(__file__).resolve().parents[1]


@contextmanager
def checkout() -> Iterator[Path]:
    """A temporary folder that holds the files of `COMMIT`."""
    export = subprocess.run(["git", "archive", "--format=tar", COMMIT], cwd=ROOT, capture_output=True)
    if export.returncode:
        reason = export.stderr.decode(errors="replace").strip()
        raise RuntimeError(f"the baseline needs a git clone that holds commit {COMMIT}: {reason}")
    with TemporaryDirectory(prefix="vg-released-") as folder:
        with tarfile.open(fileobj=io.BytesIO(export.stdout)) as archive:
            archive.extraction_filter = getattr(tarfile, "data_filter", None)  # absent before Python 3.11.4
            archive.extractall(folder)
        yield Path(folder)
