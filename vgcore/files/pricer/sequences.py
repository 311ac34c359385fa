"""Evenly spaced numbers as code writes them, such as `np.arange(80, 121, 5)`. The text is matched, and never run."""

import math
import re

import numpy as np

_LONGEST = 10_000  # numbers. A longer sequence is left as it is written
_NUMBER = r" *(?:[a-z.]+ *= *)?(\d{1,12}(?:\.\d{0,12})?) *"
_CALL = re.compile(rf"\b(?:np\.|numpy\.)?(a?range|linspace|seq)\({_NUMBER},{_NUMBER}(?:,{_NUMBER})?\)")
_SLACK = 1e-9  # of a step, by which rounding may move an end


def written_out(text: str) -> str:
    """Return a text with each such call replaced by the list of its numbers.

    >>> written_out("K = np.arange(80, 101, 10)"), written_out("linspace(1, 2, 3)"), written_out("seq(1, 5, by = 2)")
    ('K = [80, 90, 100]', '[1, 1.5, 2]', '[1, 3, 5]')
    """
    return _CALL.sub(_as_list, text, count=8)


def _as_list(call: re.Match[str]) -> str:
    function, first, last = call[1], float(call[2]), float(call[3])
    if function == "linspace" or "length" in call[0]:
        count = int(float(call[4] or 50))
        step = (last - first) / max(count - 1, 1)
    elif step := float(call[4] or 1):
        steps = (last - first) / step
        count = math.floor(steps + _SLACK) + 1 if function == "seq" else math.ceil(steps - _SLACK)
    else:
        return call[0]
    if not 0 < count <= _LONGEST:
        return call[0]
    return f"[{', '.join(f'{value:.12g}' for value in first + step * np.arange(count))}]"
