"""The part of the globe that is scored."""

from dataclasses import dataclass

import numpy as np

from bora_tools.errors import InputError

_ROUNDING = 1e-3
"""Of coordinates in files, in degrees."""


@dataclass(frozen=True)
class Box:
    """It reaches eastward from `west` to `east`, and includes its edges."""

    west: float = 0
    east: float = 360
    south: float = -90
    north: float = 90

    def __post_init__(self) -> None:
        has_longitudes = abs(self.west) <= 360 and abs(self.east) <= 720 and self.west != self.east
        if not (has_longitudes and -90 <= self.south < self.north <= 90):
            raise InputError(
                f"--box {self.west:g} {self.east:g} {self.south:g} {self.north:g} is no box. Give two "
                "different longitudes, west and east, and then two latitudes, south and north, as in --box "
                "-10 30 35 60."
            )

    def contains(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        width = (self.east - self.west) % 360 or 360
        is_between = (lon - self.west + _ROUNDING) % 360 < width + 2 * _ROUNDING
        return is_between & (lat > self.south - _ROUNDING) & (lat < self.north + _ROUNDING)


REGIONS = {
    "north": Box(south=20),
    "tropics": Box(south=-20, north=20),
    "south": Box(north=-20),
    "globe": Box(),
}
