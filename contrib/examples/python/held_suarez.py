"""Held and Suarez's forcing in numpy, beside the built-in scheme.

Run it as `python held_suarez.py`, or under mpirun.
"""

import time

import numpy as np

import bora

DAY = 86400.0


def held_suarez(block: bora.Block, step: float) -> None:
    """Relaxes the temperature toward a zonal one, and slows the wind near the ground."""
    sin2 = np.sin(block.latitude) ** 2
    cos2 = 1 - sin2
    nearness = np.maximum(block.pressure / block.surface_pressure - 0.7, 0) / 0.3
    equilibrium = np.maximum(200 / block.exner, 315 - 60 * sin2 - 10 * cos2 * np.log(block.pressure / 1e5))
    cooling = 1 / (40 * DAY) + (1 / (4 * DAY) - 1 / (40 * DAY)) * cos2**2 * nearness
    block["theta"] += np.minimum(step * cooling, 1) * (equilibrium - block["theta"])
    kept = np.maximum(1 - step / DAY * nearness, 0)
    block["u"] *= kept
    block["v"] *= kept


def timed(run: bora.Simulation) -> float:
    start = time.perf_counter()
    run.advance_to(10 * DAY)
    return time.perf_counter() - start


if __name__ == "__main__":
    built_in = bora.Simulation("", {"Case/Name": "held-suarez"})
    in_numpy = bora.Simulation("", {"Case/Name": "held-suarez"}, schemes={"held-suarez": held_suarez})
    seconds = timed(built_in), timed(in_numpy)
    difference = np.abs(in_numpy.get("theta") - built_in.get("theta")).max()
    print(f"Built in: {seconds[0]:.2f} s. In numpy: {seconds[1]:.2f} s. θ differs by {difference:.1e} K.")
