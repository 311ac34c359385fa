"""The open figure."""

from vgdash.drawing import compute
from vgdash.drawing.compute import Progress
from vgdash.drawing.view import View
from vgdash.pages.paper.figures import FIGURES
from vgdash.pages.paper.settings import Paper
from vgdash.scenario.shared import Scenario


def picture(shared: Scenario, dragging: str | None = None, progress: Progress = compute.quietly) -> View:
    """Return the figure that a scenario names. It is drawn at the paper's parameters."""
    scenario = shared.seen_as(Paper)
    figure = FIGURES[scenario.figure]
    view = figure.draw(figure.scenario, progress)
    texts = {**view.texts, "title": f"Figure {scenario.figure} of Itkin's paper: {figure.title}"}
    return view._replace(name="paper", viewpoint=f"{view.name} {view.viewpoint}", texts=texts, scenario=figure.scenario)
