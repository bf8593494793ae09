"""What a picture of fields is drawn from."""

from collections.abc import Callable
from dataclasses import dataclass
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


def time_label(run: Run, record: int) -> str:
    seconds = float(run.times[record])
    label = duration_text(seconds) if seconds else "start"
    if run.case != "analysis":
        return label
    try:
        start = datetime.fromisoformat(run.fields["time"].attrs.get("units", "").partition(" since ")[2])
    except ValueError:
        return label
    return f"{label}, {start + timedelta(seconds=seconds):%Y-%m-%d %H:%M} UTC"
