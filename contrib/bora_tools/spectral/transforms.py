"""Spherical-harmonic transforms: by the library SHTns where it is installed, and otherwise by numpy."""

import importlib.util
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy import ndarray as Array
from numpy import pi
from scipy import fft, special


def has_shtns() -> bool:
    return importlib.util.find_spec("shtns") is not None


class NumpyTransform:
    """FFT and Legendre matrices, with the names and conventions of `shtns.sht`.

    Harmonics are orthonormal, and ordered by m and then l. Vectors are (southward, eastward) on the grid and
    (spheroidal, toroidal) in spectral space. `mu` is the sine of latitude; only analysis needs the weights.
    """

    def __init__(self, truncation: int, mu: Array, nlon: int, weights: Any = 0.0) -> None:
        self.nlon, self.weights = nlon, np.reshape(weights, (-1, 1)) * 2 * pi
        self.l = np.concatenate([np.arange(m, truncation + 1) for m in range(truncation + 1)])
        self.starts = np.cumsum(np.arange(truncation + 1, 1, -1))
        self.p: list[Array] = []  # The associated Legendre functions P, for each m.
        self.dp: list[Array] = []  # dP/dθ
        self.mp: list[Array] = []  # m P / sin θ
        sine, sectoral = np.sqrt(1 - mu**2), np.full_like(mu, (4 * pi) ** -0.5)
        for m in range(truncation + 1):
            n = np.arange(m, truncation + 2)[:, None]
            eps = np.sqrt((n**2 - m**2) / (4 * n**2 - 1))
            p = np.zeros((n.size + 1, mu.size))  # Row k holds degree m - 1 + k.
            p[1] = sectoral
            for k in range(1, n.size):
                p[k + 1] = (mu * p[k] - eps[k - 1] * p[k - 1]) / eps[k]
            self.p.append(p[1:-1])
            self.dp.append((n[:-1] * eps[1:] * p[2:] - n[1:] * eps[:-1] * p[:-2]) / sine)
            self.mp.append(m * p[1:-1] / sine)
            sectoral = -np.sqrt((2 * m + 3) / (2 * m + 2)) * sine * sectoral

    def _to_grid(self, tables: list[Array], spectrum: Array) -> Array:
        blocks = np.split(spectrum.view(float).reshape(-1, 2), self.starts)
        waves = np.hstack([t.T @ b for t, b in zip(tables, blocks, strict=True)]).view(complex)
        return fft.irfft(waves, self.nlon, norm="forward")

    def _to_spectrum(self, tables: list[Array], field: Array) -> Array:
        waves = (self.weights * fft.rfft(field, norm="forward")).view(float)
        blocks = [t @ waves[:, 2 * m : 2 * m + 2] for m, t in enumerate(tables)]
        return np.vstack(blocks).view(complex).ravel()

    def synth(self, s: Array, t: Array | None = None) -> Any:
        if t is None:
            return self._to_grid(self.p, s)
        d, m = partial(self._to_grid, self.dp), partial(self._to_grid, self.mp)
        return d(s) + m(1j * t), m(1j * s) - d(t)

    def analys(self, x: Array, y: Array | None = None) -> Any:
        if y is None:
            return self._to_spectrum(self.p, x)
        d, m = partial(self._to_spectrum, self.dp), partial(self._to_spectrum, self.mp)
        norm = np.maximum(self.l * (self.l + 1), 1)
        return (d(x) - 1j * m(y)) / norm, (-1j * m(x) - d(y)) / norm


@dataclass(frozen=True)
class GaussianGrid:
    transform: Any
    lon: Array
    lat: Array
    """In radians, north first."""
    area: Array
    """Weights that sum to 1."""


def gaussian_grid(truncation: int, min_nlat: int) -> GaussianGrid:
    nlat = 4 * fft.next_fast_len(-(-max(min_nlat, 32) // 4), real=True)
    mu, weights = (x[::-1] for x in special.roots_legendre(nlat))
    if has_shtns():
        import shtns

        transform = shtns.sht(truncation, nthreads=1)
        transform.set_grid(nlat, 2 * nlat, shtns.sht_quick_init | shtns.SHT_PHI_CONTIGUOUS, 1e-14)
    else:
        transform = NumpyTransform(truncation, mu, 2 * nlat, weights)
    lon, lat = np.meshgrid(np.arange(2 * nlat) * pi / nlat, np.arcsin(mu))
    return GaussianGrid(transform, lon, lat, weights[:, None] / (4 * nlat))
