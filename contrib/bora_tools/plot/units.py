"""From the model's variables to those of a forecaster."""

import numpy as np

KNOT = 1852 / 3600
"""In m/s."""
_KAPPA = 2 / 7


def potential_temperature(temperature: np.ndarray, pressure: np.ndarray) -> np.ndarray:
    return temperature * (1e5 / pressure) ** _KAPPA
