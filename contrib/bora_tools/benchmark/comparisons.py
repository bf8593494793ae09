"""The pairs of models whose speeds are compared."""

from dataclasses import dataclass, replace

from bora_tools.benchmark.measures import WAVE_END, WILLIAMSON5_END
from bora_tools.benchmark.models import Bora, Dinosaur, Model, Shipped, Spectral
from bora_tools.constants import DAY, HOUR


@dataclass(frozen=True)
class Comparison:
    ours: Model
    peer: Model
    target: float | None
    """How many times as fast ours should be."""


_CUBE_16 = Bora("cubed-sphere", "16", "TR-BDF2", 900, 12 * HOUR)
_CUBE_32 = Bora("cubed-sphere", "32", "TR-BDF2", 450, 3 * HOUR)
_GRID = Bora("longitude-latitude", "60x30", "TR-BDF2", 900, 12 * HOUR)
_WAVE = Shipped("baroclinic-wave-fast", 2 * DAY)

COMPARISONS = {
    # T195 has as many depth unknowns as the cubed sphere of 16. Each peer is near its longest stable step.
    "leapfrog": Comparison(
        Shipped("williamson5-fast", WILLIAMSON5_END), Spectral(195, 600, WILLIAMSON5_END, leapfrog=True), 1.5
    ),
    "dinosaur": Comparison(Shipped("baroclinic-wave-fast", WAVE_END), Dinosaur(85, 4800, WAVE_END), 4),
    "dinosaur-same-error": Comparison(
        Shipped(
            "baroclinic-wave-fast", WAVE_END, changes=(("Time/Step", "30 min"), ("Vertical/Stretching", "8"))
        ),
        Dinosaur(85, 4800, WAVE_END),
        1,
    ),
    "explicit-60x30": Comparison(_GRID, replace(_GRID, scheme="explicit", step=0, seconds=300), 20),
    "explicit-16": Comparison(_CUBE_16, replace(_CUBE_16, scheme="explicit", step=0, seconds=3 * HOUR), 1),
    "crank-nicolson": Comparison(_CUBE_16, replace(_CUBE_16, scheme="Crank-Nicolson"), None),
    "two-ranks": Comparison(replace(_CUBE_32, ranks=2), _CUBE_32, 1.9),
    # Each further tracer may cost 15 % of the run with one.
    "tracers": Comparison(replace(_CUBE_16, tracers=40), replace(_CUBE_16, tracers=1), 1 / (1 + 39 * 0.15)),
    "two-ranks-3d": Comparison(replace(_WAVE, ranks=2), _WAVE, 1.9),
    # Each tracer may cost 5 % of the run without any.
    "tracers-3d": Comparison(replace(_WAVE, tracers=8), _WAVE, 1 / (1 + 8 * 0.05)),
}

ON_REQUEST = {
    "spectral-16": Comparison(_CUBE_16, Spectral(195, 200, 4 * HOUR), None),
    "spectral-32": Comparison(_CUBE_32, Spectral(391, 100, HOUR), None),
}
"""The cost of a reference solution. No weather model steps that way, so these say nothing of Bora's speed."""
