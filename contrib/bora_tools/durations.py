"""Durations as parameter files spell them."""

import re

from bora_tools.constants import DAY, HOUR

_SPELLINGS = {
    1.0: ("", "s", "sec", "second", "seconds"),
    60.0: ("min", "minute", "minutes"),
    HOUR: ("h", "hr", "hour", "hours"),
    DAY: ("d", "day", "days"),
}


def duration(text: str) -> float:
    """The seconds in "15 min" or "1.5d". A bare number stands for itself."""
    if match := re.fullmatch(r"([\d.]+(?:[ed][-+]?\d+)?)\s*([a-z]*)", text.strip().lower()):
        for seconds, names in _SPELLINGS.items():
            if match[2] in names:
                return float(match[1].replace("d", "e")) * seconds
    raise ValueError(f"'{text}' is not a duration")


def fitting_unit(seconds: float) -> tuple[float, str]:
    """The unit in which to show times up to this one: its length and its name."""
    for least, length, name in ((3 * DAY, DAY, "days"), (3 * HOUR, HOUR, "h")):
        if seconds >= least:
            return length, name
    return 1.0, "s"


def duration_text(seconds: float) -> str:
    """In the largest unit that needs no long fraction."""
    for length, name in ((DAY, "day" if seconds == DAY else "days"), (HOUR, "h")):
        if seconds >= length and (2 * seconds) % length == 0:
            return f"{seconds / length:g} {name}"
    return f"{seconds:.8g} s"
