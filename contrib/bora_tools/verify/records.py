"""Questions about the records that Reader.times() lists."""

import math
from datetime import datetime
from typing import Any


def date_of(time: dict[str, Any]) -> datetime | None:
    try:
        return datetime.fromisoformat(time["date"])
    except ValueError:  # No date, or a model calendar's 30 February.
        return None


def has_level(time: dict[str, Any], level: float) -> bool:
    return any(math.isclose(level, other, rel_tol=1e-4) for other in time["levels"])
