"""Formulas that bring a model's air and a reported one to the same terms. Temperatures are in K."""

import numpy as np

from bora_tools.constants import FREEZING, GRAVITY

LAPSE_RATE = 0.0065
"""Of the standard atmosphere, in K/m."""

_GAS_CONSTANT = 287.0
_SEA_LEVEL_TEMPERATURE = 288.15
_SEA_LEVEL_PRESSURE = 1013.25


def standard_temperature(height: np.ndarray) -> np.ndarray:
    return _SEA_LEVEL_TEMPERATURE - LAPSE_RATE * height


def standard_pressure(height: np.ndarray) -> np.ndarray:
    """In hPa."""
    return _SEA_LEVEL_PRESSURE * pressure_factor(_SEA_LEVEL_TEMPERATURE, height)


def pressure_factor(temperature: np.ndarray | float, rise: np.ndarray) -> np.ndarray:
    """The pressure `rise` metres higher, over that where the air has the `temperature`."""
    return (1 - LAPSE_RATE * rise / temperature) ** (GRAVITY / (_GAS_CONSTANT * LAPSE_RATE))


def relative_humidity(temperature: np.ndarray, dew_point: np.ndarray) -> np.ndarray:
    """In %, over water."""
    return 100 * np.exp(_log_saturation(dew_point) - _log_saturation(temperature))


def dew_point(temperature: np.ndarray, humidity: np.ndarray) -> np.ndarray:
    """The inverse. A humidity that is rounded to 0 % counts as 0.5 %."""
    logarithm = _log_saturation(temperature) + np.log(np.maximum(humidity, 0.5) / 100)
    return (17.67 * FREEZING - 29.65 * logarithm) / (17.67 - logarithm)


def wind_vector(speed: np.ndarray, direction: np.ndarray) -> np.ndarray:
    """u + iv, from the direction in degrees that the wind blows from. A calm needs none."""
    angle = np.radians(direction)
    return np.where(speed == 0, 0, -speed * (np.sin(angle) + 1j * np.cos(angle)))


def _log_saturation(temperature: np.ndarray) -> np.ndarray:
    """The logarithm of the vapour's pressure over that at 0 °C, as in the model (Bolton 1980)."""
    return 17.67 * (temperature - FREEZING) / (temperature - 29.65)
