"""How each time scheme amplifies the solutions of y' = λy in one step, as a function of z = λΔt."""

from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from bora_tools.figures import new_figure

GAMMA = 1 - np.sqrt(2) / 2


def crank_nicolson(z: np.ndarray, theta: float) -> np.ndarray:
    return (1 + (1 - theta) * z) / (1 - theta * z)


def tr_bdf2(z: np.ndarray) -> np.ndarray:
    """A trapezoidal stage over 2γΔt, then BDF2."""
    implicit_weight = (1 - 2 * GAMMA) / (2 * (1 - GAMMA))
    stage_weight = (1 - implicit_weight) / (2 * GAMMA)
    stage = crank_nicolson(2 * GAMMA * z, 0.5)
    return (1 - stage_weight + stage_weight * stage) / (1 - implicit_weight * z)


def bdf2(z: np.ndarray) -> np.ndarray:
    """The larger root of (3 - 2z) r² - 4r + 1."""
    return (2 + np.sqrt(1 + 2 * z + 0j)) / (3 - 2 * z)


SCHEMES: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "TR-BDF2": tr_bdf2,
    "BDF2": bdf2,
    "Crank-Nicolson, θ = 0.6": partial(crank_nicolson, theta=0.6),
    "Crank-Nicolson, θ = 0.7": partial(crank_nicolson, theta=0.7),
}


def regions() -> Figure:
    figure, panels = new_figure("Amplification in one step; grey is unstable", (10, 8.4), 2, 2)
    # An even count keeps the points off the real axis, where the poles are.
    x, y = np.meshgrid(np.linspace(-8, 14, 441), np.linspace(-10, 10, 400))
    levels = np.linspace(0.5, 1, 6)
    colours = colormaps["YlGnBu"].with_extremes(under="white", over="0.8")
    for axes, (name, scheme) in zip(panels, SCHEMES.items(), strict=True):
        size = abs(scheme(x + 1j * y))
        shading = axes.contourf(x, y, size, levels, cmap=colours, extend="both")
        axes.contour(x, y, size, levels, colors="black", linewidths=0.4)
        axes.axvline(0, color="firebrick", linewidth=0.7)
        axes.set(title=name, xlabel="Re λΔt", ylabel="Im λΔt", aspect="equal")
    figure.colorbar(shading, ax=panels, aspect=40)
    return figure


def imaginary_axis() -> Figure:
    figure, (axes,) = new_figure("Amplification of a wave in one step", (7, 4.6))
    frequency = np.geomspace(0.05, 200, 400)
    for name, scheme in SCHEMES.items():
        axes.semilogx(frequency, abs(scheme(1j * frequency)), label=name)
    axes.set(xlabel="ωΔt", ylabel="Amplification", xmargin=0, ylim=(0, 1.05))
    axes.grid()
    axes.legend(loc="lower left")
    return figure
