"""Ertel's potential vorticity from the output on pressure levels, by MetPy."""

import numpy as np
from metpy.calc import potential_vorticity_baroclinic
from metpy.units import units

from bora_tools.constants import RADIUS
from bora_tools.plot.scene import Scene
from bora_tools.plot.units import potential_temperature

_PVU = units("microkelvin * m^2 / kg / s")


def on_pressure_level(scene: Scene, level: int) -> np.ndarray:
    """In PVU. The derivatives in pressure come from the level and its two neighbours."""
    run, three = scene.run, slice(level - 1, level + 2)
    temperature, u, v = (run.variable(name)[scene.record, three].values for name in ("temperature", "u", "v"))
    pressure = run.levels[three, None, None]
    lon, lat = (np.radians(run.fields[name].values) for name in ("lon", "lat"))
    stretch = np.outer(1 / np.cos(lat), np.ones(lon.size))
    vorticity = potential_vorticity_baroclinic(
        units.Quantity(potential_temperature(temperature, pressure), "K"),
        units.Quantity(pressure, "Pa"),
        units.Quantity(u, "m/s"),
        units.Quantity(v, "m/s"),
        dx=units.Quantity(RADIUS * np.diff(lon), "m"),
        dy=units.Quantity(RADIUS * np.diff(lat), "m"),
        latitude=units.Quantity(lat[:, None], "radian"),
        parallel_scale=stretch,
        meridional_scale=np.ones_like(stretch),
    )
    # The stretch grows without bound toward a pole, and its differences fail in the last rows.
    is_polar = np.cos(lat) < 2 * abs(lat[1] - lat[0])
    return np.where(is_polar[:, None], np.nan, vorticity[1].m_as(_PVU.units))
