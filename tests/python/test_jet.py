"""The pressure on the faces keeps the mesh out of a balanced jet, and is stable at long steps."""

import numpy as np
import pytest


def test_a_steady_jet_takes_no_waves_from_the_cube(bora):
    # The centred gradient alone makes waves of 0.02 m/s.
    settings = {"Case/Name": "galewsky", "Case/Galewsky/Perturbation height": 0, "Output/Grid": "180, 90"}
    v = bora(settings | {"Time/Step": "30 min", "Time/End": "4 h"}).last.v.values
    amplitudes = 2 * abs(np.fft.rfft(v)) / v.shape[-1]
    assert amplitudes[:, [4, 8]].max() < 3e-3


@pytest.mark.parametrize("hours", [4, 24])
def test_a_ripple_on_a_lake_does_not_grow_at_long_steps(bora, hours):
    # At rest the transport damps nothing, so any growth shows.
    settings = {
        "Case/Name": "galewsky",
        "Case/Galewsky/Wind speed": 0,
        "Case/Galewsky/Perturbation height": 1,
    }
    settings |= {"Mesh/Cells": 2, "Transport/Extra points": 0, "Time/Step": f"{hours} h"}
    run = bora(settings | {"Time/End": f"{400 * hours} h", "Output/Interval": f"{50 * hours} h"})
    speeds = np.sqrt((run.fields.u**2 + run.fields.v**2).mean(["lat", "lon"]))
    assert speeds[-1] < 1.2 * speeds[1]


def test_refining_half_of_a_steady_jet_lowers_its_error(bora):
    # The centred gradient alone leaves over 1e-4 on both meshes.
    settings = {"Case/Name": "galewsky", "Case/Galewsky/Perturbation height": 0, "Mesh/Cells": 8}
    settings |= {"Time/Step": "30 min", "Time/End": "1 d"}
    plain, refined = (
        bora(settings | {"Mesh/Refinement": where}).summary["errors"]["h"]["l2"]
        for where in (None, "lat > 0 && lon > 180")
    )
    assert refined < plain < 5e-5
