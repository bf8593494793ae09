"""The kinetic-energy spectrum."""

import numpy as np
import pytest

from bora_tools.plot.command import main
from bora_tools.plot.spectrum import kinetic_energy
from synthetic import sphere_grid, travelling_wave, write_sphere


def test_each_harmonic_puts_its_energy_at_its_wavenumber():
    lon, lat = sphere_grid()
    # A tilted rotation (wavenumber 1), and the gradient of sin φ cos φ cos λ (wavenumber 2).
    u = 3 * np.cos(lat) + 4 * np.cos(lon) * np.sin(lat) - np.sin(lat) * np.sin(lon)
    v = -4 * np.sin(lon) + np.cos(2 * lat) * np.cos(lon)
    rotational, divergent = kinetic_energy(u, v)
    wavenumbers = np.arange(rotational.size)
    assert rotational == pytest.approx(25 / 3 * (wavenumbers == 1), abs=1e-12)
    assert divergent == pytest.approx(1 / 5 * (wavenumbers == 2), abs=1e-12)


def test_the_finest_harmonics_are_exact_too():
    lon, lat = sphere_grid()
    # The flow along the contours of cos^23 φ cos 23λ.
    u, v = np.cos(lat) ** 22 * np.sin(lat) * np.cos(23 * lon), -(np.cos(lat) ** 22) * np.sin(23 * lon)
    sines, weights = np.polynomial.legendre.leggauss(24)
    energy = weights @ ((1 - sines**2) ** 22 * (1 + sines**2)) / 8
    rotational, divergent = kinetic_energy(u, v)
    assert rotational == pytest.approx(energy * (np.arange(24) == 23), abs=1e-12)
    assert divergent == pytest.approx(0, abs=1e-12)


def test_the_spectrum_is_drawn(tmp_path):
    main([str(write_sphere(tmp_path, [0], travelling_wave([0]))), "--only", "spectrum"])
    assert (tmp_path / "plots/spectrum.png").exists()
