from functools import cache

import pytest
from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest, local_script_runner

from vgcore.tuning import region
from vgdash.pages.compare import extent
from vgdash.paths import APP, SHELL

# Each AppTest searches every installed package for components, which takes longer than most pages do.
scan_once = cache(manifest_scanner.scan_component_manifests)
rough_worst = cache(extent._worst.__wrapped__)  # kept apart from the true results
poll_for_script = local_script_runner.require_widgets_deltas


def await_script(runner, timeout):
    """Streamlit's own wait wakes every millisecond, and takes the interpreter from the script each time."""
    runner._script_thread.join(timeout)
    if not runner.script_stopped():
        poll_for_script(runner, 0)  # which stops the script, and raises


@pytest.fixture
def open_page(monkeypatch):
    """Runs a page from a link, and fails on any exception."""
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", scan_once)
    monkeypatch.setattr(local_script_runner, "require_widgets_deltas", await_script)

    def run(address="compare", **query):
        app = AppTest.from_file(str(SHELL), default_timeout=120)
        app.query_params.update({name: str(value) for name, value in query.items()})
        app.run()
        if address != "compare":
            app.switch_page(str(APP / "pages" / f"{address}.py")).run()
        assert not app.exception, (address, query)
        return app

    return run


@pytest.fixture
def rough_search(monkeypatch):
    """Gives Compare's worst error one round of climbing, and its share few points, where neither is the subject."""
    monkeypatch.setattr(region, "CLIMBERS", region.CLIMBERS[-1:])
    monkeypatch.setattr(extent, "POINTS_FOR_A_SHARE", 9)
    monkeypatch.setattr(extent, "_worst", rough_worst)
