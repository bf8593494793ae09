"""Semi-implicit leapfrog steps, as spectral weather models take them: one tendency a step."""

import numpy as np

from bora_tools.constants import GRAVITY, RADIUS
from bora_tools.spectral.model import Model

# Williams's (2009) filter of the computational mode, with his usual values.
_FILTER_STRENGTH = 0.01
_PRESENT_SHARE = 0.53


class Leapfrog:
    def __init__(self, model: Model, step: float) -> None:
        self.model, self.step = model, step
        self.past: np.ndarray | None = None
        # The implicit waves must be at least as fast as the true ones, so they take the greatest depth.
        depth = model.on_grid(model.state, model.transform)[2].max()
        # The waves: d(divergence, height)/dt = coupling * (height, divergence).
        self.coupling = np.array([GRAVITY * model.curl / RADIUS, -depth * (model.transform.l > 0)])
        self.minus_frequency_squared = self.coupling.prod(axis=0)

    def advance(self) -> None:
        present = self.model.state
        past, half_span = (present, self.step / 2) if self.past is None else (self.past, self.step)
        # The wave terms move from the present to the mean of the past and the future.
        rate = self.model.tendency(present)
        rate[1:] += self.coupling * (past - present)[:0:-1]
        rate[1:] += half_span * self.coupling * rate[:0:-1]
        rate[1:] /= 1 - half_span**2 * self.minus_frequency_squared
        future = past + 2 * half_span * rate
        kink = 0 if self.past is None else _FILTER_STRENGTH * (past - 2 * present + future)
        self.past = present + _PRESENT_SHARE * kink
        self.model.accept(future - (1 - _PRESENT_SHARE) * kink)
