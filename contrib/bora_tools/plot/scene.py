"""What a picture of fields is drawn from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import timedelta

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
    stride: int = 1
    """The records from one frame to the next."""

    @property
    def previous_record(self) -> int:
        """That of the frame before."""
        return max(0, self.record - 1) // self.stride * self.stride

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
    if run.start_date is None:
        return label
    return f"{label}, {run.start_date + timedelta(seconds=seconds):%Y-%m-%d %H:%M} UTC"


def time_tag(seconds: float) -> str:
    """The end of the name of a picture of that time."""
    return f"-{duration_text(seconds).replace(' ', '')}"


def hours_text(seconds: float) -> str:
    """As forecasters count: 120 h, or 1 h 30 min."""
    minutes, rest = divmod(round(seconds, 3), 60)
    parts = zip((*divmod(minutes, 60), rest), ("h", "min", "s"), strict=True)
    return " ".join(f"{count:g} {unit}" for count, unit in parts if count) or "0 h"


def valid_label(run: Run, seconds: float) -> str:
    lead = f"+{hours_text(seconds)}"
    if run.start_date is None:
        return lead
    return f"Valid {run.start_date + timedelta(seconds=seconds):%a %d %b %Y %H:%M} UTC ({lead})"


def run_label(run: Run) -> str:
    return f"{run.title}, from {run.start_date:%a %d %b %Y %H:%M} UTC" if run.start_date else run.title
