"""The card on each of Compare's panels: a method's number at the marker, the cause of its gap, and the cure."""

from collections.abc import Mapping
from html import escape
from typing import NamedTuple

from vgcore import Status
from vgcore.methods import METHODS
from vgcore.wording import brief, listed
from vgdash.settings.grids import DAMPED, METHOD_NAMES
from vgdash.settings.scenario import Scenario
from vgdash.text import captions, explain
from vgdash.text.finding import Finding
from vgdash.text.wording import cent, money, to_html


class Fix(NamedTuple):
    """What Fix it did: to which method, from which scenario and number, and to which scenario."""

    key: str
    before: Scenario
    was: Finding
    after: Scenario


def needs_fixing(scenario: Scenario, found: Finding) -> bool:
    return found.status != Status.UNDEFINED and not abs(found.error) <= explain.NO_CURE_NEEDED * scenario.spot


def numbers(found: Finding) -> str:
    """The price and its error."""
    return "no price" if found.status == Status.UNDEFINED else f"{money(found.price)}, error {brief(found.error)}"


def verdict(scenario: Scenario, key: str, found: Finding) -> str:
    """The cause and the cure, in a line."""
    if found.status == Status.UNDEFINED:
        return "The martingale condition fails at the marker."
    if not needs_fixing(scenario, found):
        return "Right: within a millionth of the spot."
    cause = explain.cause(scenario, key, found)
    if scenario.tolerance and abs(found.error) <= scenario.tolerance:
        return f"Within Choose's tolerance of {brief(scenario.tolerance)}. What is left is {cause.name.lower()}."
    return f"{cause.name}: {cause.gist}. {cause.cure}."


def who_is_off(scenario: Scenario, found: Mapping[str, Finding]) -> str:
    """A clause that names the methods which are wrong."""
    wrong = [METHOD_NAMES[key] for key, one in found.items() if not abs(one.error) <= scenario.cent]
    words = f"**{listed(wrong)} {'is' if len(wrong) == 1 else 'are'} off** by over" if wrong else "all are within"
    return f"{words} {cent(scenario.cent)}"


def card(scenario: Scenario, key: str, found: Finding, colour: str, fix: Fix | None = None) -> str:
    """The card's HTML. `fix` is the one that led to this scenario, if any did."""
    words, button = verdict(scenario, key, found), ""
    if fix and fix.key == key:
        words = _before_and_after(fix)
        button = _button("undo", "Undo", f"Undo the fix of {METHOD_NAMES[key]}")
    elif needs_fixing(scenario, found) and not METHODS[key].is_random:  # which would take a million times the paths
        others = _sharing_alpha(scenario, key)
        warning = f" It may move the α shared with {others}." if others else ""
        button = _button(f"fix {key}", "Fix it", f"Find cheap settings that are right at the marker.{warning}")
    if fix and fix.key != key and key in DAMPED and fix.before.alpha != fix.after.alpha:
        words = f"Its α moved to {brief(fix.after.alpha)} with that fix. {words}"
    state = "right" if abs(found.error) <= scenario.cent else "wrong"
    return (
        f'<header>{title(key, colour)} <span class="vg-{state}">{numbers(found)}</span>{button}</header>'
        f"<p>{to_html(words)}</p>"
    )


def title(key: str, colour: str) -> str:
    return f'<b><i style="background:{colour}"></i>{METHOD_NAMES[key]}</b>'


def _button(action: str, label: str, hint: str) -> str:
    return f'<button data-action="{action}" title="{escape(hint)}">{label}</button>'


def _sharing_alpha(scenario: Scenario, key: str) -> str:
    others = [other for other in dict.fromkeys(scenario.panels) if other != key and other in DAMPED]
    return listed([METHOD_NAMES[other] for other in others]) if key in DAMPED else ""


def _before_and_after(fix: Fix) -> str:
    words = f"**Fixed.** Before: {numbers(fix.was)}. Now {captions.grid(fix.after.pricer(fix.key), numbers_only=True)}."
    others = _sharing_alpha(fix.after, fix.key)
    return f"{words} The new α also changes {others}." if others and fix.before.alpha != fix.after.alpha else words
