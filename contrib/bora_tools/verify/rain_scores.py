"""Scores of forecast rain against observed rain on the same grid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import map_coordinates

from bora_tools.reader import Field
from bora_tools.verify.grids import goes_round, spacings
from bora_tools.verify.quantities import ratio

_ROUNDING = 1e-6
"""Unpacking must not put an amount that equals a threshold below it."""


@dataclass
class RainSums:
    """Sums over the points, from which all scores follow. Those of several periods add up."""

    count: int
    moments: np.ndarray
    """Of 1, f, o, f², o² and f o, where f is the forecast amount and o the observed one."""
    events: np.ndarray
    """For each threshold: of the forecast events, the observed ones, and the hits."""
    fractions: np.ndarray
    """For each threshold and width: of (F - O)² and F² + O², where F and O are the fractions."""

    def __add__(self, other: "RainSums") -> "RainSums":
        return RainSums(
            self.count + other.count,
            self.moments + other.moments,
            self.events + other.events,
            self.fractions + other.fractions,
        )

    def amount_scores(self) -> dict[str, float]:
        _, f, o, ff, oo, fo = map(float, self.moments / self.moments[0])
        # Round-off must not give a uniform field a variance.
        variances = [max(square - (1 + 1e-12) * mean**2, 0) for square, mean in ((ff, f), (oo, o))]
        return {
            "count": self.count,
            "forecast_mean": f,
            "observed_mean": o,
            "correlation": ratio(fo - f * o, math.sqrt(math.prod(variances))),
            "rms": math.sqrt(max(ff - 2 * fo + oo, 0)),
            "rms_of_none": math.sqrt(oo),
        }

    def threat_scores(self, threshold: int) -> dict[str, float]:
        """For the threshold of that index."""
        forecast, observed, hits = map(float, self.events[threshold] / self.moments[0])
        either, by_chance = forecast + observed - hits, forecast * observed
        return {
            "observed_share": observed,
            "frequency_bias": ratio(forecast, observed),
            "threat_score": ratio(hits, either),
            "equitable_threat_score": ratio(hits - by_chance, round(either - by_chance, 12)),
        }

    def fractions_skill_score(self, threshold: int, width: int) -> float:
        """Roberts and Lean (2008), for the threshold and the width of those indices."""
        return 1 - ratio(*self.fractions[threshold, width])


def rain_sums(
    predicted: np.ndarray, observed: Field, thresholds: Sequence[float], widths: Sequence[float]
) -> dict[str, RainSums]:
    """With weights by "area", and with "equal" ones, as where hits are counted. The widths are in km.

    A point that is NaN on either side is neither wet nor dry.
    """
    is_known = np.isfinite(predicted + observed.values)
    f, o = predicted[is_known], observed.values[is_known]
    weights = np.transpose([observed.areas[is_known], np.ones_like(f)])
    moments = np.array([np.ones_like(f), f, o, f * f, o * o, f * o]) @ weights
    neighbourhoods = _Neighbourhoods(observed, is_known, widths)
    events, fractions = [], []
    for threshold in thresholds:
        forecast, seen = (is_known & (x >= threshold * (1 - _ROUNDING)) for x in (predicted, observed.values))
        events.append([event[is_known] @ weights for event in (forecast, seen, forecast & seen)])
        f, o = neighbourhoods.fractions(forecast), neighbourhoods.fractions(seen)
        fractions.append(np.stack([(f - o) ** 2 @ weights, (f**2 + o**2) @ weights], axis=1))
    return {
        name: RainSums(len(weights), moments[..., i], np.array(events)[..., i], np.array(fractions)[..., i])
        for i, name in enumerate(("area", "equal"))
    }


class _Neighbourhoods:
    """Squares around the known points, along the grid's axes. A box that a square cuts counts in part."""

    def __init__(self, grid: Field, is_known: np.ndarray, widths: Sequence[float]) -> None:
        self._goes_round, n_columns = goes_round(grid), is_known.shape[1]
        self._centres = np.array(np.nonzero(is_known)) + 0.5
        self._centres[1] += n_columns if self._goes_round else 0
        steps = np.maximum(spacings(grid)[:, is_known], 1e-6)
        most = np.array([[np.inf], [n_columns / 2 if self._goes_round else np.inf]])
        self._reaches = [np.clip(width / 2 / steps, 0.5, most) for width in widths]
        self._known = self._sums(is_known)

    def fractions(self, is_event: np.ndarray) -> np.ndarray:
        """For each width and known point, the share of the known neighbours that have the event."""
        return self._sums(is_event) / self._known

    def _sums(self, values: np.ndarray) -> np.ndarray:
        # The sums from the grid's corner are bilinear within a box, so that interpolating them is exact.
        values = np.tile(values, 3) if self._goes_round else values
        table = np.pad(values.cumsum(axis=0, dtype=float).cumsum(axis=1), ((1, 0), (1, 0)))
        corners = [np.array([[row], [column]]) for row in (-1, 1) for column in (-1, 1)]
        return np.array(
            [
                sum(
                    side.prod()
                    * map_coordinates(table, self._centres + side * reach, order=1, mode="nearest")
                    for side in corners
                )
                for reach in self._reaches
            ]
        )
