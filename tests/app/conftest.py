from functools import cache

import pytest
from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest

from vgdash.paths import APP, SHELL

# Each AppTest searches every installed package for components, which takes longer than most pages do.
scan_once = cache(manifest_scanner.scan_component_manifests)


@pytest.fixture
def open_page(monkeypatch):
    """Runs a page from a link, and fails on any exception."""
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", scan_once)

    def run(address="compare", **query):
        app = AppTest.from_file(str(SHELL), default_timeout=120)
        app.query_params.update({name: str(value) for name, value in query.items()})
        app.run()
        if address != "compare":
            app.switch_page(str(APP / "pages" / f"{address}.py")).run()
        assert not app.exception, (address, query)
        return app

    return run
