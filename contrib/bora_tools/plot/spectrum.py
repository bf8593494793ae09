"""The kinetic-energy spectrum, from the spherical harmonics of the library ducc0."""

import importlib.util

import numpy as np
from matplotlib.figure import Figure

from bora_tools.figures import new_figure
from bora_tools.plot.scene import Scene

MISSING_LIBRARY = (
    "The spectrum needs the Python package ducc0. Install it with 'python3 -m venv --system-site-packages "
    "ENV && ENV/bin/pip install ducc0', and start bora-plot with ENV/bin/python."
)


def is_available() -> bool:
    return importlib.util.find_spec("ducc0") is not None


def kinetic_energy(u: np.ndarray, v: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rotational and the divergent part of the mean of |u|²/2, by total wavenumber from 0.

    The wind stands at the centres of equal boxes, from south to north: the nodes of Fejér's first rule.
    """
    from ducc0.sht import analysis_2d

    largest = min(u.shape[0] - 1, (u.shape[1] - 1) // 2)
    southward_and_eastward = np.array([-v[::-1], u[::-1]])
    gradient, curl = analysis_2d(map=southward_and_eastward, spin=1, lmax=largest, geometry="F1")
    orders, degrees = np.triu_indices(largest + 1)
    # Each positive order also stands for its negative.
    weights = np.where(orders == 0, 1, 2) / (8 * np.pi)
    return np.bincount(degrees, weights * abs(curl) ** 2), np.bincount(degrees, weights * abs(gradient) ** 2)


def spectrum(scene: Scene) -> Figure:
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
    axes.set(xlabel="Total wavenumber", ylabel="Kinetic energy (m²/s²)")
    axes.grid()
    axes.legend(loc="lower left")
    return figure
