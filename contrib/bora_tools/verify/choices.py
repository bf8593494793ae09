"""What the user wants scored."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from bora_tools.verify.box import Box


@dataclass(frozen=True)
class Choices:
    """The options of the same names. What is empty or None has a default that depends on the data."""

    quantities: Sequence[str] = ()
    levels: Sequence[float] = ()
    regions: Sequence[str] = ()
    box: Box | None = None
    snapshots: bool = False
    below_ground: bool = False
    tolerance: float | None = None
    period: float | None = None
    thresholds: Sequence[float] = (1, 5, 10, 25)
    widths: Sequence[float] = ()
    forecast_rain: str | None = None
    observed_rain: str | None = None

    def among(self, *offers: Iterable[str]) -> list[str]:
        """The wanted quantities that all the `offers` have, in the user's order or else the first's."""
        lists = [list(offer) for offer in offers]
        return [name for name in dict.fromkeys(self.quantities or lists[0]) if all(name in o for o in lists)]

    def shown(self, levels: Iterable[float]) -> list[float]:
        """Those of the scored `levels` that tables and pictures show."""
        scored = list(dict.fromkeys(levels))
        return [level for level in scored if self.levels or level in (850, 500, 250)] or scored
