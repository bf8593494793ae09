"""Runs the baroclinic wave in Dinosaur, the hydrostatic spectral core of NeuralGCM (PyPI: dinosaur-dycore).

The benchmark starts this module in the peers' interpreter. Dinosaur keeps its own defaults: single precision,
third-order implicit-explicit Runge-Kutta steps, and an exponential filter of the highest wavenumbers.
"""

import argparse
import json
import time
from pathlib import Path
from typing import Any

import jax
import netCDF4
import numpy as np
from dinosaur import (
    coordinate_systems,
    primitive_equations,
    scales,
    sigma_coordinates,
    spherical_harmonic,
    time_integration,
)
from numpy import cos, exp, pi, sin
from numpy import ndarray as Array

from bora_tools.arguments import count, positive_number
from bora_tools.constants import GRAVITY, RADIUS, ROTATION_RATE
from bora_tools.errors import NumericalError
from bora_tools.files import replacing, write_text
from bora_tools.launch import launch

_GAS_CONSTANT = 287.0
_SURFACE_PRESSURE = 1e5
_LAYERS = 20
_IMPLICIT_TEMPERATURE = 300.0
"""Of the implicit waves, in K: warmer than the air aloft, so that they are faster than the true ones."""


def _jets(lat: Array, z: Array) -> tuple[Array, Array, Array]:
    """Ullrich et al. (2014): the temperature, the logarithm of p over its surface value, and the wind."""
    equator, pole, lapse_rate = 310.0, 240.0, 0.005
    mean = (equator + pole) / 2
    b, c = (mean - pole) / (mean * pole), 2.5 * (equator - pole) / (equator * pole)
    s = (GRAVITY * z / (2 * _GAS_CONSTANT * mean)) ** 2
    cooling, contrast = exp(lapse_rate * z / mean), b - c * (cos(lat) ** 3 - 0.6 * cos(lat) ** 5)
    temperature = 1 / (cooling / mean + contrast * (1 - 2 * s) * exp(-s))
    log_sigma = -GRAVITY / _GAS_CONSTANT * ((cooling - 1) / lapse_rate + contrast * z * exp(-s))
    force = 3 * GRAVITY * c * z * exp(-s) * cos(lat) ** 3 * sin(lat) ** 2 * temperature
    spin = ROTATION_RATE * RADIUS * cos(lat)
    return temperature, log_sigma, np.sqrt(spin**2 + force) - spin


def _wave(lon: Array, lat: Array, sigma: Array) -> tuple[Array, Array]:
    """The temperature and the eastward wind on sigma levels, with the trigger of DCMIP 2016."""
    z = np.zeros(np.broadcast(lat, sigma).shape)
    for _ in range(10):  # Newton's rule for the levels' heights.
        temperature, log_sigma, wind = _jets(lat, z)
        z += (log_sigma - np.log(sigma)) * _GAS_CONSTANT * temperature / GRAVITY
    r = 10 * np.arccos(sin(lat) * sin(2 * pi / 9) + cos(lat) * cos(2 * pi / 9) * cos(lon - pi / 9))
    height = np.minimum(z / 15000, 1)
    return temperature, wind + (r < 1) * (1 - 3 * height**2 + 2 * height**3) * exp(-(r**2))


def _start(truncation: int, step: float) -> tuple[Any, Any, Any]:
    """The grid, the initial state, and the function that takes a step."""
    units, planet = scales.units, primitive_equations.PrimitiveEquationsSpecs.from_si()
    grid = getattr(spherical_harmonic.Grid, f"T{truncation}")()
    layers = sigma_coordinates.SigmaCoordinates.equidistant(_LAYERS)
    lon, sin_lat = grid.nodal_mesh
    temperature, wind = _wave(lon, np.arcsin(sin_lat), layers.centers[:, None, None])
    wind = planet.nondimensionalize(wind * units.m / units.s)
    state = primitive_equations.State(
        *spherical_harmonic.uv_nodal_to_vor_div_modal(grid, wind, 0 * wind),
        temperature_variation=grid.to_modal(temperature - _IMPLICIT_TEMPERATURE),
        # Only differences of the logarithm enter, so the unit of pressure is free.
        log_surface_pressure=np.zeros((1, *grid.modal_shape), np.float32),
    )
    equations = primitive_equations.PrimitiveEquations(
        np.full(_LAYERS, _IMPLICIT_TEMPERATURE),
        np.zeros(grid.modal_shape),
        coordinate_systems.CoordinateSystem(grid, layers),
        planet,
    )
    length = planet.nondimensionalize(step * units.s)
    filters = [time_integration.exponential_step_filter(grid, length)]
    return (
        grid,
        state,
        time_integration.step_with_filters(time_integration.imex_rk_sil3(equations, length), filters),
    )


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--truncation", type=count, required=True, choices=(21, 31, 42, 85, 106, 170))
    parser.add_argument("--step", type=positive_number, required=True, help="in seconds")
    parser.add_argument("--steps", type=count, required=True)
    parser.add_argument("--output", type=Path, required=True, metavar="FILE.nc")
    parser.add_argument("--summary", type=Path, required=True, metavar="FILE.json")
    options = parser.parse_args(arguments)

    grid, state, advance = _start(options.truncation, options.step)
    compiled = jax.jit(time_integration.repeated(advance, options.steps)).lower(state).compile()
    start = time.perf_counter()
    state = jax.block_until_ready(compiled(state))
    summary = {
        "stepping_seconds": time.perf_counter() - start,
        "steps": options.steps,
        "simulated_seconds": options.steps * options.step,
    }
    pressure = _SURFACE_PRESSURE * exp(np.asarray(grid.to_nodal(state.log_surface_pressure), float))
    if not np.isfinite(pressure).all():
        raise NumericalError("Dinosaur blew up. Shorten its step.")

    with replacing(options.output) as draft, netCDF4.Dataset(draft.absolute(), "w") as file:
        for name, size in zip(("time", "lon", "lat"), pressure.shape, strict=True):
            file.createDimension(name, size)
        file.createVariable("time", "f8", ("time",))[:] = summary["simulated_seconds"]
        file.createVariable("surface_pressure", "f8", ("time", "lon", "lat"))[:] = pressure
    write_text(options.summary, json.dumps(summary, indent=2) + "\n")
    return 0


if __name__ == "__main__":
    launch("bora_tools.benchmark.dinosaur_wave")
