"""Types of command-line arguments."""

import math
from argparse import ArgumentTypeError

from bora_tools.durations import duration


def setting(text: str) -> tuple[str, str]:
    path, equals, value = text.partition("=")
    if not equals or not path.strip():
        raise ArgumentTypeError(f"'{text}' is not like 'Time/Step=600 s'")
    return path.strip(), value.strip()


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def positive_number(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ArgumentTypeError(f"'{text}' is not a number above 0")
    return float(text)


def time_span(text: str) -> float:
    """In s."""
    try:
        return duration(text)
    except ValueError:
        raise ArgumentTypeError(f"'{text}' is not a duration such as 6h or '15 min'") from None
