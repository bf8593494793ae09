"""The hydrostatic mountain in linear Boussinesq theory, with its sponges and its sudden start.

It shares nothing with Bora's method: Fourier in x, finite differences in z, explicit steps.
"""

import numpy as np

WIDTH, HEIGHT, WIND, FREQUENCY = 240e3, 30e3, 20, 0.019576


def flux_share(seconds, columns=96, layers=100):
    """The layers' heights, and their momentum flux over that of the steady state."""
    thickness = HEIGHT / layers
    x = (np.arange(columns) + 0.5) * WIDTH / columns - WIDTH / 2
    levels = np.arange(layers + 1) * thickness
    middles = (levels[1:] + levels[:-1]) / 2
    ground = 1 / (1 + (x / 10e3) ** 2)
    wavenumbers = 2j * np.pi * np.fft.rfftfreq(columns, WIDTH / columns)

    def slope(values):
        return np.fft.irfft(wavenumbers * np.fft.rfft(values), columns)

    def sponge(z):
        depth = np.maximum(z[:, None] / 15e3 - 1, abs(x) / 60e3 - 1)
        return 0.03 * np.sin(np.pi / 2 * np.clip(depth, 0, 1)) ** 2

    def upward_wind(u_slope):
        return WIND * slope(ground) - thickness * np.vstack([0 * x, np.cumsum(u_slope, axis=0)])

    u_damping, damping = sponge(middles), sponge(levels)

    def rates(u, buoyancy):
        u_slope, buoyancy_slope = slope(u), slope(buoyancy)
        push = -WIND * u_slope - thickness * np.cumsum(buoyancy_slope[:-1], axis=0) - u_damping * u
        warming = -WIND * buoyancy_slope - FREQUENCY**2 * upward_wind(u_slope) - damping * buoyancy
        return push - push.mean(axis=0), warming  # The lid's pressure takes up the mean push.

    state = np.tile(WIND * ground / HEIGHT, (layers, 1)), np.zeros((layers + 1, columns))
    step = 9
    for _ in range(round(seconds / step)):
        start = state
        for weight in (1 / 4, 1 / 3, 1 / 2, 1):
            state = [old + weight * step * rate for old, rate in zip(start, rates(*state), strict=True)]
    w = upward_wind(slope(state[0]))
    flux = (state[0] * (w[1:] + w[:-1]) / 2).mean(axis=1) * WIDTH
    return middles, flux / (-np.pi / 4 * FREQUENCY * WIND)
