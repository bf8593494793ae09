"""Output/Variables, and what the written fields promise."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from bora_tools.plot import command as plot

WAVE = {
    "Case/Name": "baroclinic-wave",
    "Mesh/Cells": 2,
    "Vertical/Layers": 3,
    "Time/End": "1 h",
    "Stations/A": "10, 45",
}
SHALLOW = {"Case/Name": "williamson5", "Mesh/Cells": 2, "Time/End": "1 h", "Stations/A": "10, 45"}


@pytest.mark.parametrize(
    ("case", "names"), [(WAVE, ["theta", "density", "surface_pressure"]), (SHALLOW, ["depth", "v"])]
)
def test_all_results_hold_the_chosen_variables_alone(bora, case, names):
    run = bora(case | {"Output/Variables": " , ".join(names).upper(), "Output/VTU": True})
    assert set(run.fields) == {"orography", *names}
    assert set(pd.read_csv(run.folder / "stations.csv")) == {"time", *(f"A.{name}" for name in names)}
    listed = (run.folder / "solution/solution-00000.pvtu").read_text()
    assert f'Name="{names[0]}"' in listed and 'Name="vorticity"' not in listed
    assert plot.main([str(run.folder)]) == 0


def test_signs_change_the_usual_set(bora):
    usual = bora(WAVE).fields
    run = bora(WAVE | {"Output/Variables": "+theta, -vorticity, +density", "Output/Mean interval": "1 h"})
    assert run.fields.drop_vars(["theta", "density"]).equals(usual.drop_vars("vorticity"))
    air = run.last.sel(plev=50000)
    assert air.theta.values == pytest.approx(air.temperature.values * 2 ** (2 / 7), rel=3e-3)
    assert air.density.values == pytest.approx(50000 / 287 / air.temperature.values, rel=1e-3)
    assert "theta" in xr.load_dataset(run.folder / "means.nc", decode_times=False)


@pytest.mark.parametrize("case", [WAVE, SHALLOW], ids=["3D", "2D"])
@pytest.mark.parametrize(
    ("names", "words"), [("u, vortisity", "Did you mean vorticity"), ("u, +v", "with and without")]
)
def test_a_bad_list_is_refused(bora, case, names, words):
    for options in ([], ["--check"]):
        run = bora(case | {"Output/Variables": names}, *options, status=2)
        assert "Output/Variables" in run.error and words in run.error and not run.folder.exists()


def test_no_field_jumps_at_the_ground(bora):
    levels = np.linspace(960, 1010, 201)
    settings = {"Case/Name": "weather", "Physics/Schemes": "condensation", "Mesh/Cells": 2, "Time/End": 0}
    fields = bora(settings | {"Output/Pressure levels": ", ".join(map(str, levels))}).last
    for name, greatest in {"u": 0.1, "v": 0.1, "temperature": 0.1, "relative_humidity": 0.5}.items():
        assert abs(fields[name].diff("plev")).max() < greatest, name
    assert abs(fields.geopotential_height.diff("plev", 2)).max() < 0.3


def test_an_exact_field_of_zero_has_a_finite_error(bora):
    run = bora(WAVE | {"Case/Baroclinic wave/Trigger speed": 0})
    errors = run.summary["errors"]
    assert (
        errors["v"]["relative_to"] == errors["w"]["relative_to"] == "wind"
        and "relative_to" not in errors["u"]
    )
    assert 0 < errors["v"]["l2"] < 0.02 and "whole wind" in run.output
    lake = bora(
        {
            "Case/Name": "expression",
            "Case/Expression/Exact solution": True,
            "Mesh/Cells": 1,
            "Time/End": "1 h",
        }
    )
    assert lake.summary["errors"]["u"]["relative_to"] == "unit" and lake.summary["errors"]["u"]["linf"] < 1e-9


@pytest.mark.parametrize(
    "change",
    [{"Pole temperature": 200}, {"Jet narrowness": 5}, {"Jet depth": 1.5, "Lapse rate": 0.003}],
    ids=str,
)
def test_other_jets_are_steady_too(bora, change):
    steady = WAVE | {
        "Mesh/Cells": 4,
        "Vertical/Layers": 5,
        "Time/End": "6 h",
        "Case/Baroclinic wave/Trigger speed": 0,
    }
    run = bora(steady | {f"Case/Baroclinic wave/{name}": value for name, value in change.items()})
    assert run.summary["errors"]["u"]["l2"] < 5e-3
    assert abs(run.last.u - bora(steady | {"Time/End": 0}).last.u).max() > 3
