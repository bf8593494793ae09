"""What a picture of fields is drawn from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from bora_tools.durations import duration_text
from bora_tools.results import Run


@dataclass(frozen=True)
class Scene:
    run: Run
    record: int
    scale_records: tuple[int, ...] = ()
    """Further records that the colours must span, so that an animation keeps one scale."""
    through: tuple[float, float] | None = None
    """Where vertical sections cross: longitude and latitude in degrees, or x and y in m."""

    def on_level(self, level: int) -> "Scene":
        return replace(self, run=self.run.on_level(level))

    def field(self, name: str) -> np.ndarray:
        return self.run.field(name, self.record)

    def samples(self, read: Callable[[int], np.ndarray]) -> list[np.ndarray]:
        """A quantity at the records that set its scale."""
        return [read(record) for record in self.scale_records or (self.record,)]

    def field_samples(self, name: str) -> list[np.ndarray]:
        return self.samples(lambda record: self.run.field(name, record))

    @property
    def title(self) -> str:
        return f"{self.run.title}: {time_label(self.run, self.record)}"


def level_label(run: Run, level: int) -> str:
    value = run.levels[level]
    return f"{value / 100:g} hPa" if run.level_name == "plev" else f"{value:g} m"


def time_label(run: Run, record: int) -> str:
    seconds = float(run.times[record])
    label = duration_text(seconds) if seconds else "start"
    if not run.is_on_earth:
        return label
    try:
        start = datetime.fromisoformat(run.fields["time"].attrs.get("units", "").partition(" since ")[2])
    except ValueError:
        return label
    return f"{label}, {start + timedelta(seconds=seconds):%Y-%m-%d %H:%M} UTC"
