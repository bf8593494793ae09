"""The shallow-water equations in spectral space."""

from typing import Any

import numpy as np
from numpy import ndarray as Array

from bora_tools.constants import GRAVITY, RADIUS, ROTATION_RATE
from bora_tools.errors import NumericalError
from bora_tools.spectral.cases import Case
from bora_tools.spectral.transforms import NumpyTransform, gaussian_grid


class Model:
    """The state is the spectra of relative vorticity, divergence and surface height."""

    def __init__(self, case: Case, truncation: int) -> None:
        self.truncation = truncation
        alias_free_rows = (3 * truncation + 2) // 2
        # A finer grid projects the initial fields, so that the cone's kinks alias little.
        fine = gaussian_grid(truncation, 3 * alias_free_rows)
        u, v, surface, orography = (field + np.zeros_like(fine.lat) for field in case(fine.lon, fine.lat))
        grid = gaussian_grid(truncation, alias_free_rows)
        self.transform, self.area = grid.transform, grid.area
        self.curl = self.transform.l * (self.transform.l + 1.0) / RADIUS  # From toroidal part to vorticity.
        self.uncurl = np.divide(1, self.curl, out=np.zeros_like(self.curl), where=self.curl > 0)
        self.coriolis = 2 * ROTATION_RATE * np.sin(grid.lat)
        self.orography = self.transform.synth(fine.transform.analys(orography))
        spheroidal, toroidal = fine.transform.analys(-v, u)
        self.state = np.array([self.curl * toroidal, -self.curl * spheroidal, fine.transform.analys(surface)])

    def accept(self, state: Array) -> None:
        """Takes the result of a step."""
        if not np.isfinite(state[2, 1]):
            raise NumericalError("The spectral model blew up. Shorten its step.")
        self.state = state

    def on_grid(self, state: Array, transform: Any) -> tuple[Array, Array, Array, Array]:
        """Southward wind, eastward wind, surface height and vorticity."""
        south, east = transform.synth(-self.uncurl * state[1], self.uncurl * state[0])
        return south, east, transform.synth(state[2]), transform.synth(state[0])

    def tendency(self, state: Array) -> Array:
        south, east, depth, absolute_vorticity = self.on_grid(state, self.transform)
        depth -= self.orography
        absolute_vorticity += self.coriolis
        spheroidal, toroidal = self.transform.analys(absolute_vorticity * south, absolute_vorticity * east)
        mass_flux, _ = self.transform.analys(depth * south, depth * east)
        bernoulli = self.transform.analys(south**2 + east**2) / 2 + GRAVITY * state[2]
        return self.curl * np.array([spheroidal, toroidal + bernoulli / RADIUS, mass_flux])

    def invariants(self) -> dict[str, float]:
        """As global means."""
        south, east, surface, vorticity = self.on_grid(self.state, self.transform)
        depth = surface - self.orography
        densities = {
            "mass": depth,
            "energy": depth * (south**2 + east**2 + GRAVITY * (surface + self.orography)) / 2,
            "enstrophy": (vorticity + self.coriolis) ** 2 / (2 * depth),
        }
        return {name: float(np.sum(self.area * density)) for name, density in densities.items()}

    def sample(self, latitudes: Array, columns: int) -> dict[str, Array]:
        """Exact point values at latitudes in degrees, and at the centres of equal boxes in longitude."""
        skip = self.truncation // columns + 1
        transform = NumpyTransform(self.truncation, np.sin(np.radians(latitudes)), 2 * columns * skip)
        south, east, surface, _ = (
            field[:, skip :: 2 * skip] for field in self.on_grid(self.state, transform)
        )
        return {"surface_height": surface, "u": east, "v": -south}
