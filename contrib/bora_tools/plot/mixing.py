"""The mixing and filament diagnostics of the deformational flow.

They follow Lauritzen, Skamarock, Prather and Taylor (2012), and are taken at half the
flow's period, when the filaments are thinnest. Points of the output grid stand for the model's cells.
"""

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from bora_tools.constants import DAY
from bora_tools.figures import new_figure
from bora_tools.results import Run

HALF_PERIOD = 6 * DAY
BELLS, CORRELATED = "cosine_bells", "correlated_bells"
THRESHOLDS = np.linspace(0.1, 1, 19).round(2)

# The tracers start on the parabola y = _TOP - _CURVATURE x², with x from _LOW to _HIGH.
_LOW, _HIGH, _TOP, _CURVATURE = 0.1, 1.0, 0.9, 0.8
_ROUND_OFF = 1e-12


def _parabola(x: np.ndarray | float) -> np.ndarray:
    return _TOP - _CURVATURE * np.square(x)


_X_RANGE, _Y_RANGE = _HIGH - _LOW, _parabola(_LOW) - _parabola(_HIGH)


def _chord(x: np.ndarray) -> np.ndarray:
    return _parabola(_LOW) - _Y_RANGE * (x - _LOW) / _X_RANGE


def distance_from_parabola(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """In units of each tracer's range."""
    # The squared distance is stationary at the roots of s³ + p s + q: a companion matrix's eigenvalues.
    ratio = (_Y_RANGE / _X_RANGE) ** 2 / (2 * _CURVATURE**2)
    companion = np.zeros((*x.shape, 3, 3))
    companion[..., 1, 0] = companion[..., 2, 1] = 1
    companion[..., 0, 2] = ratio * x
    companion[..., 1, 2] = (_TOP - y) / _CURVATURE - ratio
    feet = np.linalg.eigvals(companion).real.clip(_LOW, _HIGH)
    return np.hypot((x[..., None] - feet) / _X_RANGE, (y[..., None] - _parabola(feet)) / _Y_RANGE).min(-1)


def classify(x: np.ndarray, y: np.ndarray) -> dict[str, np.ndarray]:
    """Which pairs of values show each kind of numerical mixing."""
    in_range = (abs(x - x.clip(_LOW, _HIGH)) <= _ROUND_OFF) & (
        abs(y - y.clip(_parabola(_HIGH), _parabola(_LOW))) <= _ROUND_OFF
    )
    in_hull = in_range & (_chord(x) <= y) & (y <= _parabola(x))
    return {"real_mixing": in_hull, "unmixing": in_range & ~in_hull, "overshooting": ~in_range}


def mixing_norms(x: np.ndarray, y: np.ndarray, weights: np.ndarray) -> dict[str, float]:
    weighted = weights * distance_from_parabola(x, y)
    return {kind: float(weighted[where].sum()) for kind, where in classify(x, y).items()}


def filament_preservation(initial: np.ndarray, later: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """For each threshold, the area at or above it, in percent of that at the start; 0 if there was none."""
    before, after = (
        np.array([weights[values >= threshold - _ROUND_OFF].sum() for threshold in THRESHOLDS])
        for values in (initial, later)
    )
    return np.divide(100 * after, before, out=np.zeros_like(before), where=before > 0)


@dataclass(frozen=True)
class Diagnostics:
    title: str
    bells: np.ndarray
    correlated: np.ndarray
    norms: dict[str, float]
    filaments: np.ndarray

    @staticmethod
    def of(run: Run) -> "Diagnostics | None":
        """None unless the run is a deformational flow with both tracers and output at half the period."""
        record = run.find_record(HALF_PERIOD)
        if run.case != "deformational-flow" or not run.has(BELLS, CORRELATED) or record is None:
            return None
        bells, correlated = run.field(BELLS, record), run.field(CORRELATED, record)
        norms = mixing_norms(bells, correlated, run.area_weights)
        filaments = filament_preservation(run.field(BELLS, 0), bells, run.area_weights)
        return Diagnostics(run.title, bells, correlated, norms, filaments)

    def numbers(self) -> dict[str, object]:
        return {**self.norms, "thresholds": THRESHOLDS.tolist(), "filaments": self.filaments.tolist()}

    def figure(self) -> Figure:
        figure, (scatter, areas) = new_figure(f"{self.title}: half the period", (11, 5), 1, 2)
        for kind, where in classify(self.bells, self.correlated).items():
            label = f"{kind.replace('_', ' ')}: {self.norms[kind]:.2e}"
            scatter.plot(self.bells[where], self.correlated[where], ".", markersize=1.5, label=label)
        x = np.linspace(_LOW, _HIGH)
        scatter.plot(x, _parabola(x), "k", x, _chord(x), "k--", linewidth=0.7)
        scatter.set(title="Mixing", xlabel="Cosine bells", ylabel="Correlated bells")
        scatter.legend(loc="lower left", markerscale=6)
        areas.axhline(100, color="black", linewidth=0.7)
        areas.plot(THRESHOLDS, self.filaments, "o-", markersize=4)
        areas.set(title="Filaments", xlabel="Threshold", ylabel="Area above it (% of that at the start)")
        areas.grid()
        return figure
