"""Fourth-order exponential Runge-Kutta steps (Cox and Matthews 2002), exact for linear gravity waves."""

from collections.abc import Callable

import numpy as np
from numpy import ndarray as Array

from bora_tools.constants import GRAVITY, RADIUS
from bora_tools.spectral.model import Model


class Stepper:
    def __init__(self, model: Model, step: float) -> None:
        self.model = model
        depth, self.is_wave = model.invariants()["mass"], model.transform.l > 0
        # The waves: d(divergence, height)/dt = coupling * (height, divergence).
        self.coupling = np.array([GRAVITY * model.curl / RADIUS, -depth * self.is_wave])
        self.frequency = np.sqrt(depth * self.coupling[0])
        self.whole = self._operator(np.exp(1j * self.frequency * step))
        self.half = self._operator(np.exp(0.5j * self.frequency * step))
        # Means over a circle around each eigenvalue avoid cancellation near zero.
        z = 1j * self.frequency * step + np.exp(2j * np.pi * (np.arange(32)[:, None] + 0.5) / 32)
        weights = (
            (np.exp(z / 2) - 1) / z,
            (np.exp(z) * (4 - 3 * z + z**2) - 4 - z) / z**3,
            2 * (np.exp(z) * (z - 2) + 2 + z) / z**3,
            (np.exp(z) * (4 - z) - 4 - 3 * z - z**2) / z**3,
        )
        self.stage, self.first, self.inner, self.last = (
            self._operator(step * w.mean(axis=0)) for w in weights
        )

    def advance(self) -> None:
        state = self.model.state
        middle = self.half(state)
        k1 = self._remainder(state)
        k2 = self._remainder(guess := middle + self.stage(k1))
        k3 = self._remainder(middle + self.stage(k2))
        k4 = self._remainder(self.half(guess) + self.stage(2 * k3 - k1))
        self.model.accept(self.whole(state) + self.first(k1) + self.inner(k2 + k3) + self.last(k4))

    def _operator(self, values: Array) -> Callable[[Array], Array]:
        """A function of the wave operator, from its values at the eigenvalues."""
        diagonal = np.array([np.full_like(self.frequency, values[0].real), values.real, values.real])
        cross = values.imag * self.coupling / np.where(self.is_wave, self.frequency, 1)

        def apply(state: Array) -> Array:
            result = diagonal * state
            result[1:] += cross * state[:0:-1]
            return result

        return apply

    def _remainder(self, state: Array) -> Array:
        """The tendency without the waves."""
        result = self.model.tendency(state)
        result[1:] -= self.coupling * state[:0:-1]
        return result
