"""Initial states, as functions of longitude and latitude in radians."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy import cos, pi, sin
from numpy import ndarray as Array
from scipy import integrate

from bora_tools.constants import DAY, GRAVITY, RADIUS, ROTATION_RATE


class Fields(NamedTuple):
    u: Array
    v: Array | float
    surface_height: Array
    orography: Array | float = 0.0


Case = Callable[[Array, Array], Fields]


def zonal_flow(lon: Array, lat: Array, speed: float, height: float, peak: float = 0.0) -> Fields:
    """Williamson et al. (1992), cases 2 and 5: solid-body flow, over a cone if it has a peak."""
    surface = height - (RADIUS * ROTATION_RATE * speed + speed**2 / 2) * sin(lat) ** 2 / GRAVITY
    cone = peak * np.maximum(0, 1 - np.hypot(lon - 1.5 * pi, lat - pi / 6) / (pi / 9))
    return Fields(speed * cos(lat), 0.0, surface, cone)


def rossby_haurwitz(lon: Array, lat: Array) -> Fields:
    """Williamson et al. (1992), case 6, with ω = K."""
    k, r = 7.848e-6, 4
    c, s = cos(lat), sin(lat)
    u = RADIUS * k * (c + c ** (r - 1) * (r * s**2 - c**2) * cos(r * lon))
    v = -RADIUS * k * r * c ** (r - 1) * s * sin(r * lon)
    square = k**2 / 4 * c ** (2 * r)
    mean = k / 2 * (2 * ROTATION_RATE + k) * c**2
    mean += square * ((r + 1) * c**2 + 2 * r**2 - r - 2 - 2 * r**2 / c**2)
    first = 2 * (ROTATION_RATE + k) * k * c**r * (r**2 + 2 * r + 2 - (r + 1) ** 2 * c**2) / (r + 1) / (r + 2)
    second = square * ((r + 1) * c**2 - (r + 2))
    waves = mean + first * cos(r * lon) + second * cos(2 * r * lon)
    return Fields(u, v, 8000 + RADIUS**2 / GRAVITY * waves)


def galewsky(lon: Array, lat: Array) -> Fields:
    """Galewsky et al. (2004): balanced jet of mean depth 10 km, plus the bump."""
    south, north = pi / 7, pi / 2 - pi / 7

    def jet(y: Any) -> Any:
        return 80 * np.exp(4 / (north - south) ** 2 - 1 / np.maximum((y - south) * (north - y), 1e-9))

    def slope(y: float) -> float:
        return -jet(y) * (2 * ROTATION_RATE * RADIUS * sin(y) + np.tan(y) * jet(y)) / GRAVITY

    mean = integrate.quad(lambda y: slope(y) * (1 - sin(y)) / 2, south, north)[0]
    drop = np.array([[integrate.quad(slope, south, y)[0]] for y in lat[:, 0].clip(south, north)])
    bump = 120 * cos(lat) * np.exp(-9 * ((lon + pi) % (2 * pi) - pi) ** 2 - 225 * (lat - pi / 4) ** 2)
    return Fields(jet(lat), 0.0, 10000 - mean + drop + bump)


CASES: dict[str, Case] = {
    "williamson2": partial(zonal_flow, speed=2 * pi * RADIUS / (12 * DAY), height=2.94e4 / GRAVITY),
    "williamson5": partial(zonal_flow, speed=20.0, height=5960.0, peak=2000.0),
    "williamson6": rossby_haurwitz,
    "galewsky": galewsky,
}
