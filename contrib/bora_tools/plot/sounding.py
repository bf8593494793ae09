"""A station's column at one time, and the figures that MetPy derives from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from metpy import calc
from metpy.units import units
from pint import Quantity

_LEAST_PRESSURE = 5000
"""In Pa. No parcel rises further, and the chart ends below."""
_LEAST_VAPOUR = 1e-9
"""Air without any vapour has no dew point."""
_LEAST_SPREAD = 0.02
"""In K. It keeps the condensation level of saturated air from falling below its start."""
_UNSTABLE_DEPTH = units.Quantity(300, "hPa")


@dataclass(frozen=True)
class Parcel:
    pressure: Quantity
    temperature: Quantity
    surroundings: Quantity
    """The temperature of the air that it rises through."""
    cape: float
    cin: float
    """In J/kg."""
    condensation_pressure: Quantity


class Sounding:
    def __init__(self, rows: pd.DataFrame) -> None:
        """From the rows of station_profiles.csv, from the ground up."""
        self.rows = rows[rows["pressure"] > _LEAST_PRESSURE]
        self.pressure = self._column("pressure", "Pa").to("hPa")
        self.temperature = self._column("temperature", "K").to("degC")
        self.altitude = self._column("z", "m")
        self.height = self.altitude - self.altitude[0]
        self.wind = (self._column("u", "m/s"), self._column("v", "m/s")) if {"u", "v"} <= set(rows) else None

    def _column(self, name: str, unit: str) -> Quantity:
        return units.Quantity(self.rows[name].to_numpy(), unit)

    @cached_property
    def dewpoint(self) -> Quantity | None:
        if "vapour" in self.rows:
            vapour = self._column("vapour", "").clip(_LEAST_VAPOUR)
            dewpoint = calc.dewpoint(calc.vapor_pressure(self.pressure, vapour))
        elif "relative_humidity" in self.rows:
            humidity = units.Quantity(self.rows["relative_humidity"].to_numpy().clip(1e-3, 100), "percent")
            dewpoint = calc.dewpoint_from_relative_humidity(self.temperature, humidity)
        else:
            return None
        return units.Quantity(np.minimum(dewpoint.m_as("degC"), self.temperature.m - _LEAST_SPREAD), "degC")

    def lift(self, level: int) -> Parcel:
        """Pseudo-adiabatically. CAPE and CIN are those of the virtual temperature."""
        assert self.dewpoint is not None
        air = self.pressure[level:], self.temperature[level:], self.dewpoint[level:]
        pressure, surroundings, dewpoint, temperature = calc.parcel_profile_with_lcl(*air)
        cape, cin = calc.cape_cin(pressure, surroundings, dewpoint, temperature)
        base, _ = calc.lcl(*(values[0] for values in air))
        return Parcel(pressure, temperature.to("degC"), surroundings, max(0, cape.m), cin.m, base)

    def most_unstable_level(self) -> int:
        """Where θe is greatest in the lowest 300 hPa."""
        low = self.pressure > self.pressure[0] - _UNSTABLE_DEPTH
        assert self.dewpoint is not None
        air = self.pressure[low], self.temperature[low], self.dewpoint[low]
        return int(calc.equivalent_potential_temperature(*air).m.argmax())

    def reaches(self, km: float) -> bool:
        return self.height[-1].m > 1000 * km

    def shear(self, km: float) -> Quantity:
        """The size of the wind's change from the lowest level to so far above it."""
        assert self.wind is not None
        changes = (np.interp(1000 * km, self.height.m, part.m) - part.m[0] for part in self.wind)
        return units.Quantity(np.hypot(*changes), "m/s")

    def storm_motion(self, is_southern: bool) -> Quantity:
        """That of the cyclonic supercell (Bunkers et al. 2000). Without shear it is NaN."""
        assert self.wind is not None
        with np.errstate(invalid="ignore", divide="ignore"):
            right, left, _ = calc.bunkers_storm_motion(self.pressure, *self.wind, self.height)
        return left if is_southern else right

    def helicity(self, km: float, motion: Quantity) -> float:
        """Relative to the storm, in m²/s²."""
        assert self.wind is not None
        depth = units.Quantity(km, "km")
        return calc.storm_relative_helicity(
            self.height, *self.wind, depth, storm_u=motion[0], storm_v=motion[1]
        )[2].m

    def freezing_altitude(self) -> float | None:
        """The highest place at 0 °C, in m above the sea."""
        celsius, altitude = self.temperature.m, self.altitude.m
        thawed = np.flatnonzero(celsius > 0)
        if not thawed.size or thawed[-1] == celsius.size - 1:
            return None
        pair = [thawed[-1] + 1, thawed[-1]]
        return float(np.interp(0, celsius[pair], altitude[pair]))
