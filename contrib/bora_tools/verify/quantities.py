"""What is scored, and how its errors are measured."""

import math

import numpy as np

FIELDS_ALOFT = {"height": "m", "temperature": "K", "u": "m/s", "v": "m/s"}
UPPER_AIR = FIELDS_ALOFT | {"relative_humidity": "%", "wind_speed": "m/s", "wind": "m/s"}
SURFACE = {
    "temperature_2m": "K",
    "dewpoint_2m": "K",
    "surface_pressure": "hPa",
    "sea_level_pressure": "hPa",
    "wind_speed_10m": "m/s",
    "wind_10m": "m/s",
}
UNITS = UPPER_AIR | SURFACE

SPEEDS = {"wind_speed": "wind", "wind_speed_10m": "wind_10m"}
"""With their vectors."""

_VECTORS = {"wind": ("u", "v"), "wind_10m": ("u_10m", "v_10m")}


def components(quantity: str) -> tuple[str, ...]:
    """The fields that a quantity is made of."""
    return _VECTORS.get(SPEEDS.get(quantity, quantity), (quantity,))


def is_wind(name: str) -> bool:
    return any(name in pair for pair in _VECTORS.values())


def combined(quantity: str, parts: list[np.ndarray]) -> np.ndarray:
    """A quantity from its components. A wind vector is the complex number u + iv."""
    if len(parts) == 1:
        return parts[0]
    return np.hypot(*parts) if quantity in SPEEDS else parts[0] + 1j * parts[1]


def rms_and_bias(predicted: np.ndarray, observed: np.ndarray, weights: np.ndarray) -> tuple[float, float]:
    """Over the values that have a weight. The bias of a wind vector is that of its speed."""
    used = weights > 0
    if not used.any():
        return math.nan, math.nan
    predicted, observed, weights = predicted[used], observed[used], weights[used]
    error = predicted - observed
    excess = np.abs(predicted) - np.abs(observed) if np.iscomplexobj(error) else error
    return math.sqrt(np.average(np.abs(error) ** 2, weights=weights)), float(
        np.average(excess, weights=weights)
    )


def ratio(numerator: float, denominator: float) -> float:
    """NaN where a score has no meaning."""
    return float(numerator / denominator) if denominator > 0 else math.nan


def label(quantity: str) -> str:
    return f"{quantity} ({UNITS[quantity]})"
