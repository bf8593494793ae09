"""Trains a small network on the tendencies of a built-in scheme, and then forecasts with it.

It needs scikit-learn. Run it on one rank, as `python learned_physics.py`.
"""

from collections.abc import Callable, Mapping

import numpy as np
from sklearn.compose import TransformedTargetRegressor
from sklearn.neural_network import MLPRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import bora

DAY = 86400.0
CHANGED = ("theta", "u", "v")
Settings = Mapping[str, object]


def features(block: bora.Block) -> np.ndarray:
    """What the network sees: a row for each point of the block."""
    sigma = block.pressure / block.surface_pressure
    inputs = [np.sin(block.latitude) ** 2, sigma, np.log(block.pressure), block["temperature"]]
    return np.stack(np.broadcast_arrays(*inputs, block["u"], block["v"]), axis=-1).reshape(sigma.size, -1)


def state(block: bora.Block) -> np.ndarray:
    """A copy of the fields that the scheme changes, with a row for each point."""
    return np.stack([block[name].ravel() for name in CHANGED], axis=-1)


def collect(settings: Settings, days: float) -> tuple[np.ndarray, np.ndarray]:
    """Features and tendencies, from two schemes that watch before and after the built-in one."""
    inputs, before, tendencies = [], [], []

    def watch_before(block: bora.Block, _step: float) -> None:
        if block.time % DAY == 0:
            inputs.append(features(block))
            before.append(state(block))

    def watch_after(block: bora.Block, step: float) -> None:
        if block.time % DAY == 0:
            tendencies.append((state(block) - before.pop()) / step)

    watched = {**settings, "Physics/Schemes": "before, held-suarez, after"}
    run = bora.Simulation("", watched, schemes={"before": watch_before, "after": watch_after})
    run.advance_to(days * DAY)
    return np.concatenate(inputs), np.concatenate(tendencies)


def train(inputs: np.ndarray, tendencies: np.ndarray, count: int) -> Callable[[bora.Block, float], None]:
    """A scheme that has learned from `count` of the samples."""
    chosen = np.random.default_rng(0).choice(len(inputs), count)
    network = MLPRegressor((32, 32), learning_rate_init=3e-3, random_state=0)
    model = TransformedTargetRegressor(make_pipeline(StandardScaler(), network), transformer=StandardScaler())
    model.fit(inputs[chosen], tendencies[chosen])

    def learned(block: bora.Block, step: float) -> None:
        for name, tendency in zip(CHANGED, model.predict(features(block)).T, strict=True):
            block[name] += step * tendency.reshape(block[name].shape)

    return learned


def errors(settings: Settings, scheme: Callable[[bora.Block, float], None], days: float) -> list[float]:
    """The RMS errors of θ (K) in a forecast with the `scheme`, and in one without any physics."""
    runs = [
        bora.Simulation("", settings),
        bora.Simulation("", settings, schemes={"held-suarez": scheme}),
        bora.Simulation("", {**settings, "Physics/Schemes": ""}),
    ]
    for run in runs:
        run.advance_to(days * DAY)
    truth, *others = (run.get("theta") for run in runs)
    return [float(np.sqrt(np.mean((theta - truth) ** 2))) for theta in others]


if __name__ == "__main__":
    coarse = {"Case/Name": "held-suarez", "Mesh/Cells": 3}
    scheme = train(*collect(coarse, days=60), count=100_000)
    # The forecast is on a finer mesh than the network has seen.
    learned, without = errors({"Case/Name": "held-suarez"}, scheme, days=10)
    print(
        f"After ten days θ errs by {learned:.2f} K with the network, and by {without:.2f} K without physics."
    )
