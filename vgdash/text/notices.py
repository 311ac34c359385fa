"""What a visitor is told about a value that was not taken."""

from vgdash.settings.changes import Outcome, Refusal
from vgdash.settings.kinds import to_text
from vgdash.settings.scenario import PARAMETERS, SETTINGS, Scenario
from vgdash.text.wording import code_span


def worded(outcome: Outcome) -> list[str]:
    """A sentence in Markdown for each refusal."""
    return [_notice(refusal, outcome.scenario) for refusal in outcome.refusals]


def _notice(refusal: Refusal, scenario: Scenario) -> str:
    name, raw, reason = refusal
    label = f"{name} ({PARAMETERS[name].symbol if name in PARAMETERS else SETTINGS[name].label})"
    kept = "empty" if scenario.value(name) is None else f"at {to_text(scenario.value(name))}"
    problem = f"= {code_span(raw)} {reason}" if str(raw).strip() else "needs a value"
    return f"**{label}** {problem}, so it stays {kept}."
