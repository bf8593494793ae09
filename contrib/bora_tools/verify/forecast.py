"""The fields of a forecast, at the places and times of what it is compared with."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from datetime import datetime

import numpy as np

from bora_tools.constants import HOUR
from bora_tools.reader import Field
from bora_tools.verify import air
from bora_tools.verify.grids import at_points, regridded
from bora_tools.verify.quantities import UNITS, combined, components, is_wind
from bora_tools.verify.rain_amounts import RainAmounts

Shares = dict[int, float]
"""The weights of some records in a sum."""


class Forecast(ABC):
    title: str
    start: datetime
    times: np.ndarray
    """Of the records, in s since the start."""
    levels: list[float]
    """In hPa."""
    names: set[str]
    """Of the fields that it has, as the reader calls them."""
    is_window: bool

    @abstractmethod
    def _read(self, name: str, level: float, record: int) -> Field:
        """In the units of the scores. A field that is on no level ignores that."""

    @abstractmethod
    def rain(self, kind: str | None) -> RainAmounts:
        """The `kind` is as for rain_in_files()."""

    @property
    def quantities(self) -> list[str]:
        names = self.names | (
            {"dewpoint_2m"} if {"temperature_2m", "relative_humidity_2m"} <= self.names else set()
        )
        return [quantity for quantity in UNITS if names.issuperset(components(quantity))]

    @property
    def span(self) -> str:
        """For messages."""
        return f"{self.times.size} times from {self.start} to {self.times[-1] / HOUR:g} h later"

    def weights(self, lead: float, bounds: tuple[float, float]) -> Shares:
        """The records' shares in the mean over `bounds`, in s from `lead`; none if they cannot give it."""
        first, last = lead + bounds[0], lead + bounds[1]
        if not self.times[0] <= first < last <= self.times[-1]:
            return {}
        around = slice(np.searchsorted(self.times, first, "right") - 1, np.searchsorted(self.times, last) + 1)
        if np.diff(self.times[around]).max() > 1.001 * (last - first) / 3:
            return {}
        moments = first + (last - first) * (np.arange(360) + 0.5) / 360
        records = np.arange(self.times.size)
        return {int(r): float(np.interp(moments, self.times, records == r).mean()) for r in records[around]}

    def on_grid_of(
        self, target: Field, quantity: str, level: float, shares: Shares, ground: np.ndarray | None = None
    ) -> np.ndarray:
        """What lies at the ground is brought to the heights of the target's `ground`, in m."""

        def sample(name: str) -> np.ndarray:
            return regridded(self._sum(name, level, shares), target, is_wind(name), self.is_window)

        return self._sampled(quantity, sample, ground)

    def at_points(
        self,
        lon: np.ndarray,
        lat: np.ndarray,
        quantity: str,
        level: float,
        record: int,
        ground: np.ndarray | None = None,
    ) -> np.ndarray:
        """Likewise."""
        return self._sampled(
            quantity, lambda name: at_points(self._sum(name, level, {record: 1}), lon, lat), ground
        )

    def without_zone(self, field: Field) -> Field:
        """NaN in the relaxation zone, whose weather is the driver's."""
        if "relaxation_zone" not in self.names:
            return field
        is_free = self._read("relaxation_zone", 0, 0).values == 0
        return Field(np.where(is_free, field.values, np.nan), field.latitudes, field.longitudes)

    def _sum(self, name: str, level: float, shares: Shares) -> Field:
        fields = [self._read(name, level, record) for record in shares]
        values = sum(share * field.values for share, field in zip(shares.values(), fields, strict=True))
        return self.without_zone(Field(np.asarray(values), fields[0].latitudes, fields[0].longitudes))

    def _sampled(
        self, quantity: str, sample: Callable[[str], np.ndarray], ground: np.ndarray | None
    ) -> np.ndarray:
        if quantity == "dewpoint_2m" and quantity not in self.names:
            return air.dew_point(sample("temperature_2m"), sample("relative_humidity_2m"))
        values = combined(quantity, [sample(name) for name in components(quantity)])
        if (
            ground is None
            or "orography" not in self.names
            or quantity not in ("temperature_2m", "surface_pressure")
        ):
            return values
        own = sample("orography")
        if quantity == "temperature_2m":
            return values - air.LAPSE_RATE * (ground - own)
        temperature = (
            sample("temperature_2m") if "temperature_2m" in self.names else air.standard_temperature(own)
        )
        return values * air.pressure_factor(temperature, ground - own)
