"""The flows on which errors are set against run time, and the settings that are tried on each."""

from dataclasses import dataclass

from bora_tools.benchmark.trials import Cube, Trial, Truncation


@dataclass(frozen=True)
class Flow:
    title: str
    days: float
    trials: tuple[Trial, ...]
    reference: Truncation | None = None
    """Makes the reference where none is shipped. The spectral model then starts from a file."""


FINE_START = Cube(16, 7)
"""Its first record is the spectral model's initial state."""

FLOWS = {
    "williamson5": Flow(
        "Williamson 5, day 5",
        5,
        (
            *(Truncation(21, 3600), Truncation(42, 2400), Truncation(63, 1200)),
            *(Cube(2, 5, 3600), Cube(3, 5, 1200), Cube(4, 5, 600)),
            *(Cube(3, 5), Cube(4, 6), Cube(6, 6)),
        ),
    ),
    "galewsky": Flow(
        "Galewsky, day 6",
        6,
        (
            *(Truncation(21, 2400), Truncation(42, 1200), Truncation(85, 600)),
            *(Cube(4, 6, 3600), Cube(6, 6, 3600), Cube(8, 6, 2400)),
            *(Cube(4, 5), Cube(6, 6)),
        ),
    ),
    "forecast": Flow(
        "Forecast, 24 h",
        1,
        (
            *(Truncation(21, 2400), Truncation(42, 1200), Truncation(85, 600)),
            *(Cube(3, 5, 3600), Cube(4, 6, 1800), Cube(6, 6, 900)),
            *(Cube(4, 6), Cube(6, 6), Cube(10, 6)),
        ),
        reference=Truncation(170, 300),
    ),
}
