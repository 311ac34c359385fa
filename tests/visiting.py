"""Reading and working a page under Streamlit's own test runner."""

from every_page import Scenario
from plotted import unmarked


def scenario(app):
    return app.session_state["visit"].scenario.seen_as(Scenario)


def text(app):
    return unmarked(" ".join([*(item.value for item in app.markdown), *(item.proto.body for item in app.get("html"))]))


def press(app, label):
    next(button for button in app.button if button.label.startswith(label)).click().run()
    assert not app.exception
    return scenario(app)
