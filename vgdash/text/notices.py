"""What a visitor is told about a value that was refused."""

import math

from vgdash.scenario.changes import Outcome, Refusal
from vgdash.scenario.kinds import Value, to_text
from vgdash.scenario.knobs import shown
from vgdash.scenario.shared import PARAMETERS, Scenario
from vgdash.scenario.terms import present_value, settable
from vgdash.text.wording import code_span


def worded(outcome: Outcome[Scenario], *, from_box: bool = False) -> list[str]:
    """Return a sentence in Markdown for each refusal. It names the link's parameter too, unless `from_box`."""
    notices = []
    for refusal in outcome.refusals:
        name = refusal.name
        label = PARAMETERS[name].symbol if name in PARAMETERS else settable()[name].label
        kept = present_value(outcome.scenario, name)
        notices.append(notice(label if from_box else f"{name} ({label})", refusal, kept))
    return notices


def notice(label: str, refusal: Refusal, kept: Value) -> str:
    problem = f"= {code_span(refusal.raw)} {refusal.reason}" if str(refusal.raw).strip() else "needs a value"
    is_empty = kept == "" or (isinstance(kept, float) and math.isnan(kept))
    kept = shown(kept) if isinstance(kept, float) and not is_empty else kept
    stays = "at its default" if kept is None else "empty" if is_empty else f"at {to_text(kept)}"
    return f"**{label}** {problem}, so it stays {stays}."
