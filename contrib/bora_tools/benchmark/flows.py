"""The flows on which errors are set against run time, and the settings that are tried on each."""

from dataclasses import dataclass

from bora_tools.benchmark.measures import WAVE_END
from bora_tools.benchmark.trials import Columns, Cube, DinosaurTruncation, Trial, Truncation
from bora_tools.constants import DAY


@dataclass(frozen=True)
class Flow:
    title: str
    days: float
    trials: tuple[Trial, ...]
    reference: Truncation | None = None
    """Makes the reference where none is shipped. The spectral model then starts from a file."""

    @property
    def is_three_dimensional(self) -> bool:
        return any(isinstance(trial, Columns) for trial in self.trials)


def _leapfrog(wavenumber: int, step: float) -> Truncation:
    return Truncation(wavenumber, step, leapfrog=True)


FINE_START = Cube(16, 7)
"""Its first record is the spectral model's initial state."""

FLOWS = {
    "williamson5": Flow(
        "Williamson 5, day 5",
        5,
        (
            *(_leapfrog(21, 3600), _leapfrog(42, 900), _leapfrog(42, 225), _leapfrog(63, 120)),
            *(Cube(2, 5, 3600), Cube(3, 5, 1200), Cube(4, 5, 600)),
            *(Cube(3, 5), Cube(4, 6), Cube(6, 6)),
        ),
    ),
    "galewsky": Flow(
        "Galewsky, day 6",
        6,
        (
            *(_leapfrog(21, 2400), _leapfrog(42, 1200), _leapfrog(85, 450)),
            *(Cube(4, 6, 3600), Cube(6, 6, 3600), Cube(8, 6, 2400), Cube(16, 4, 1800)),
            *(Cube(4, 5), Cube(6, 6), Cube(8, 6), Cube(16, 4)),
        ),
    ),
    "forecast": Flow(
        "Forecast, 24 h",
        1,
        (
            *(_leapfrog(21, 2400), _leapfrog(42, 1200), _leapfrog(85, 450)),
            *(Cube(3, 5, 3600), Cube(4, 6, 1800), Cube(6, 6, 900)),
            *(Cube(4, 6), Cube(6, 6), Cube(10, 6)),
        ),
        reference=Truncation(170, 300),
    ),
    "baroclinic-wave": Flow(
        "Baroclinic wave, day 9",
        WAVE_END / DAY,
        (
            *(DinosaurTruncation(31, 9600), DinosaurTruncation(42, 7776), DinosaurTruncation(85, 4800)),
            *(Columns(4, 10800), Columns(6, 7200), Columns(8, 7200), Columns(8, 3600)),
        ),
    ),
}
