"""The kinetic-energy spectrum, from spherical harmonics."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from bora_tools.figures import new_figure
from bora_tools.plot.scene import Scene


def _zonal_waves(component: np.ndarray, largest: int, sines: np.ndarray) -> np.ndarray:
    """A wind component's Fourier coefficients, by order and then at the latitudes with these `sines`.

    Continued across the poles, those of even order are sine series in the angle from a pole, and those of odd
    order cosine series. That interpolates them exactly.
    """
    rows, columns = component.shape
    waves = np.fft.rfft(component)[:, : largest + 1].T / columns
    given, wanted = (np.arange(rows) + 0.5) * np.pi / rows, np.arccos(-sines)
    for parity, basis, terms in ((0, np.sin, np.arange(1, rows + 1)), (1, np.cos, np.arange(rows))):
        interpolation = np.linalg.solve(basis(np.outer(terms, given)), basis(np.outer(terms, wanted)))
        waves[parity::2] = waves[parity::2] @ interpolation
    return waves


def _legendre_functions(largest: int, sines: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """For each degree, and by order up to it: the orthonormal P(μ), and (1 - μ²) dP/dμ."""
    orders = np.arange(largest + 1)[:, None]
    older, values, old_ratio = np.zeros((3, largest + 1, sines.size))
    values[0] = np.sqrt(0.5)
    yield values[:1], 0 * values[:1]
    for degree in range(1, largest + 1):
        ratio = np.sqrt(np.maximum(degree**2 - orders**2, 0) / (4 * degree**2 - 1))
        following = np.zeros_like(values)
        following[:degree] = (sines * values - old_ratio * older)[:degree] / ratio[:degree]
        following[degree] = np.sqrt((1 + 0.5 / degree) * (1 - sines**2)) * values[degree - 1]
        older, values, old_ratio = values, following, ratio
        slopes = (2 * degree + 1) * ratio * older - degree * sines * values
        yield values[: degree + 1], slopes[: degree + 1]


def kinetic_energy(u: np.ndarray, v: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rotational and the divergent part of the mean of |u|²/2, by total wavenumber from 0.

    The wind stands at the centres of equal boxes, from south to north.
    """
    largest = min(u.shape[0] - 1, (u.shape[1] - 1) // 2)
    sines, weights = np.polynomial.legendre.leggauss(u.shape[0])
    east, north = (_zonal_waves(each, largest, sines) * weights / np.sqrt(1 - sines**2) for each in (u, v))
    energies = np.zeros((2, largest + 1))
    for degree, (values, slopes) in enumerate(_legendre_functions(largest, sines)):
        orders = np.arange(degree + 1)
        along = 1j * orders[:, None] * values
        curl = (along * north[orders] + slopes * east[orders]).sum(axis=1)
        divergence = (along * east[orders] - slopes * north[orders]).sum(axis=1)
        # Each positive order also stands for its negative.
        shares = np.where(orders == 0, 1, 2) / (4 * max(1, degree * (degree + 1)))
        energies[:, degree] = abs(np.array([curl, divergence])) ** 2 @ shares
    return energies[0], energies[1]


def spectrum(scene: Scene, level: str = "") -> Figure:
    run = scene.run
    rotational, divergent = (part[1:] for part in kinetic_energy(scene.field("u"), scene.field("v")))
    initial = np.add(*kinetic_energy(run.field("u", 0), run.field("v", 0)))[1:]
    total = rotational + divergent
    wavenumbers = np.arange(1.0, total.size + 1)
    peak = max(total.max(), initial.max()) or 1

    figure, (axes,) = new_figure(scene.title, (7, 5.2))
    axes.set(xscale="log", yscale="log", xmargin=0, ylim=(max(total.min() / 10, 1e-14 * peak), 3 * peak))
    axes.plot(wavenumbers, initial, color="0.7", label="total at the start")
    axes.plot(wavenumbers, total, color="black", linewidth=2, label="total")
    axes.plot(wavenumbers, rotational, linewidth=1, label="rotational")
    axes.plot(wavenumbers, divergent, linewidth=1, label="divergent")
    tail = wavenumbers >= 10
    if tail.any():
        height = 3 * np.max(total[tail] * wavenumbers[tail] ** 3)
        axes.plot(wavenumbers[tail], height / wavenumbers[tail] ** 3, "k--", linewidth=0.7, label="slope −3")
    axes.set(title=level, xlabel="Total wavenumber", ylabel="Kinetic energy (m²/s²)")
    axes.grid()
    axes.legend(loc="lower left")
    return figure
