"""Evenly spaced numbers as code writes them, such as `np.arange(80, 121, 5)`. The text is matched, and never run."""

import math
import re

import numpy as np

_LONGEST = 10_000  # numbers. A longer sequence is left as it is written
_ARGUMENT = r" *(?:([a-z.]+) *= *)?(\d{1,12}(?:\.\d{0,12})?) *"
_CALL = re.compile(rf"\b(?:np\.|numpy\.)?(a?range|linspace|seq)\(({_ARGUMENT}(?:,{_ARGUMENT}){{1,2}})\)")
# The roles of arguments that are named, which may come in any order.
_ROLES = {
    **{"from": "first", "start": "first", "to": "last", "stop": "last", "by": "step", "step": "step"},
    **{"num": "count", "length": "count", "length.out": "count"},
}
_LINSPACE_COUNT = 50  # NumPy's default
_SLACK = 1e-9  # of a step, by which rounding may move an end


def written_out(text: str) -> str:
    """Return a text with each such call replaced by the list of its numbers.

    >>> written_out("K = np.arange(80, 101, 10)"), written_out("linspace(1, 2, 3)"), written_out("seq(1, 5, by = 2)")
    ('K = [80, 90, 100]', '[1, 1.5, 2]', '[1, 3, 5]')
    """
    return _CALL.sub(_as_list, text, count=8)


def _as_list(call: re.Match[str]) -> str:
    function, arguments = call[1], re.findall(_ARGUMENT, call[2])
    by_place = "first", "last", "count" if function == "linspace" else "step"
    given = {_ROLES.get(name, role): float(value) for role, (name, value) in zip(by_place, arguments, strict=False)}
    first, last, step = given.get("first"), given.get("last"), given.get("step", 1.0)
    if first is None or not step:
        return call[0]
    if last is None:
        count = int(given.get("count", 0))
    elif function == "linspace" or "count" in given:
        count = int(given.get("count", _LINSPACE_COUNT))
        step = (last - first) / max(count - 1, 1)
    else:
        steps = (last - first) / step
        count = math.floor(steps + _SLACK) + 1 if function == "seq" else math.ceil(steps - _SLACK)
    if not 0 < count <= _LONGEST:
        return call[0]
    return f"[{', '.join(f'{value:.12g}' for value in first + step * np.arange(count))}]"
