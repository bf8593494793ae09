"""The axis of a time series: dates for real weather, and else the time since the start."""

from datetime import timedelta

import numpy as np
from matplotlib.axes import Axes

from bora_tools.constants import DAY, HOUR
from bora_tools.durations import fitting_unit
from bora_tools.results import Run

_CLOCK_STEPS = (
    *(60 * np.array([1, 5, 15, 30])),
    *(HOUR * np.array([1, 3, 6, 12])),
    *(DAY * 2.0 ** np.arange(16)),
)


def clock_step(seconds: float, most: int) -> float:
    """The shortest customary interval that parts a time into at most so many."""
    return float(next(step for step in _CLOCK_STEPS if seconds <= most * step))


class TimeAxis:
    def __init__(self, run: Run, end: float) -> None:
        self.start, self.end = run.start_date, end
        self.unit, self.unit_name = fitting_unit(end)

    def round_times(self, step: float) -> np.ndarray:
        """In seconds since the start. With dates, they are the multiples of the step since midnight."""
        clock = (self.start - self.start.replace(hour=0, minute=0, second=0)).seconds if self.start else 0
        return np.arange(-clock % step, self.end * (1 + 1e-9), step)

    def label(self, axes: Axes, most_ticks: int) -> None:
        """For a panel whose x is the time over `unit`."""
        axes.set_xlim(0, self.end / self.unit)
        if self.start is None:
            axes.set_xlabel(f"Time ({self.unit_name})")
            return
        times = self.round_times(clock_step(self.end, most_ticks))
        dates = [self.start + timedelta(seconds=time) for time in times]
        has_midnight = any(date.hour == date.minute == 0 for date in dates)
        labels = [
            f"{date:%H:%M}\n{date:%a %d %b}"
            if date.hour == date.minute == 0 or (date is dates[0] and not (has_midnight and self.end > DAY))
            else f"{date:%H:%M}"
            for date in dates
        ]
        axes.set_xticks(times / self.unit, labels, size=8)
        axes.set_xlabel("UTC")
