import pytest
from streamlit.testing.v1 import AppTest

from vgdash.paths import APP, SHELL


@pytest.fixture
def open_page():
    """Runs a page from a link, and fails on any exception."""

    def run(address="compare", **query):
        app = AppTest.from_file(str(SHELL), default_timeout=120)
        app.query_params.update({name: str(value) for name, value in query.items()})
        app.run()
        if address != "compare":
            app.switch_page(str(APP / "pages" / f"{address}.py")).run()
        assert not app.exception, (address, query)
        return app

    return run
