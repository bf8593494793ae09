"""An installation that has been moved, and the examples built against it."""

import filecmp
import io
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from bora_tools.installation import find_bora
from bora_tools.program import bora_command, call
from conftest import ROOT
from manual import CODE_BLOCK, follow

BUILD = Path(find_bora()).parent
RELEASES = sorted(ROOT.glob("tests/release-*"))
NO_CONVECTION = """#include <bora/physics/block_physics.h>
struct None : bora::BlockPhysics { void advance(bora::ColumnBlock &, double) const override {} };
const bora::RegisterPlugin<None> registration("convection");
"""
AREA = 4 * np.pi * 6.37122e6**2


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installation")
    # Naming the one component spares the install_manifest.txt of the developer's own installation.
    call(["cmake", "--install", str(BUILD), "--prefix", str(folder / "first"), "--component", "Unspecified"])
    moved = (folder / "first").rename(folder / "moved here")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BORA", str(moved / "bin/bora"))
        yield moved


def build_example(prefix, name, source=None):
    """As doc/extending.md says. Optimizing would only slow the test."""
    folder = shutil.copytree(source or prefix / "share/bora/examples" / name, prefix.parent / name)
    options = ["-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}"]
    call(["cmake", "-S", str(folder), "-B", str(folder / "build"), *options])
    call(["cmake", "--build", str(folder / "build")])
    return folder


@pytest.fixture(scope="module")
def heating(prefix):
    return build_example(prefix, "heated_equator") / "heated_equator.prm"


def test_the_forecast_runs_and_is_drawn_from_the_installation_alone(prefix, bora):
    shared = prefix / "share/bora"
    run = bora({"Mesh/Cells": 4, "Time/End": "1 h"}, file=shared / "parameter_files/forecast.prm")
    assert str(shared / "data") in (run.folder / "parameters.prm").read_text()
    assert str(prefix / "bin") in call(["ldd", str(prefix / "bin/bora")]).split("libbora")[1]
    subprocess.run([prefix / "bin/bora-plot", run.folder, "--only", "vorticity"], cwd=run.folder, check=True)
    assert (run.folder / "plots/vorticity.png").exists()
    assert (shared / "doc/extending.md").exists()


def test_a_plugins_case_and_forcing(heating, bora):
    settings = {"Time/End": "2 days", "Output/Interval": "1 day", "Mesh/Cells": 4, "Adaptivity/Dynamic": True}
    run = bora(settings | {"Adaptivity/Tolerance": 1e-3}, file=heating, ranks=2)
    # The source's mean over the sphere is a quarter of its strength times its squared radius.
    loss = 20 * np.radians(15) ** 2 / 4 * 3 * (1 - np.exp(-2 / 3))
    assert 250 - run.statistics["mass"].iloc[-1] == pytest.approx(loss, rel=0.02)
    stations = pd.read_csv(run.folder / "stations.csv").iloc[-1]
    assert stations["West.u"] > 0 > stations["East.u"]

    # parameters.prm finds the plugin from another folder, and a restart changes no bit.
    again = {"file": run.folder / "parameters.prm", "folder": "parts", "ranks": 2}
    bora({"Time/End": "1 day", "Output/Interval": None}, **again)
    assert bora({"Output/Interval": None}, "--resume", **again).fields.equals(run.fields)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (None, "no such file"),
        (lambda library: library.replace(b"against Bora ", b"against Bora9"), "another version"),
        (lambda library: library.replace(b"bora plugin", b"some others"), "not a Bora plugin"),
        (lambda library: library[: len(library) // 2], "cut short"),
        (lambda library: b"int main() {}", "not a shared library"),
        (lambda library: library.replace(b"register_plugin", b"register_nothin"), "undefined symbol"),
        (lambda library: library, "Two plugins"),
    ],
)
def test_an_unfit_plugin_is_refused(heating, bora, tmp_path, spoil, cause):
    if spoil:
        library = (heating.parent / "build/libheated_equator.so").read_bytes()
        (tmp_path / "other.so").write_bytes(spoil(library))
    run = bora({"Plugins/Other": "other.so"}, file=heating, status=2)
    assert cause in run.error
    assert not run.folder.exists()


def test_a_postprocessor_integrates_the_state_with_deal_ii(prefix, bora):
    file = build_example(prefix, "angular_momentum") / "angular_momentum.prm"
    degrees = {"Adaptivity/Static": True, "Adaptivity/Cap": "if(lon > 180, 4, 3)"}
    run = bora(degrees | {"Time/End": "2 h", "Output/Grid": "360, 180"}, file=file, ranks=2)
    table = pd.read_csv(run.folder / "postprocessors.csv")
    assert list(table["time"]) == [0, 7200]
    last = table.iloc[-1]
    assert last["Angular momentum.volume"] == pytest.approx(AREA * run.statistics["mass"].iloc[-1], rel=1e-7)
    cosine = np.cos(np.radians(run.last["lat"]))
    on_grid = (run.last["depth"] * run.last["u"] * 6.37122e6 * cosine).weighted(cosine).mean()
    assert last["Angular momentum.momentum"] == pytest.approx(AREA * float(on_grid), rel=1e-4)
    assert 'Name="angular_momentum"' in (run.folder / "angular_momentum_7200.pvtu").read_text()


def test_a_short_plugins_field_is_written_and_survives_a_restart_and_changes_of_degree(prefix, bora):
    folder = build_example(prefix, "soil_bucket")
    assert len((folder / "soil_bucket.cc").read_text().splitlines()) < 40
    file = folder / "soil_bucket.prm"
    settings = {"Mesh/Cells": 2, "Time/End": "8 h", "Output/Interval": "4 h", "Output/Mean interval": "2 h"}
    settings |= {"Adaptivity/Dynamic": True, "Adaptivity/Interval": 2, "Adaptivity/Tolerance": 0.3}
    settings |= {"Output/Variables": "+pending_precipitation", "Output/Grid": "144, 72"}
    straight = bora(settings, file=file)
    assert not straight.fields.degree[1].equals(straight.last.degree)
    assert straight.last.soil_water.units == "kg m-2" and abs(straight.summary["drift"]["water"]) < 1e-12
    dried = 75 / (1 + 1 / 1200) ** 8
    # The maps of rain are interpolated in another way than the soil's, so only their means compare.
    area = np.cos(np.radians(straight.last.lat))
    rain = straight.last.precipitation - straight.last.pending_precipitation
    gained, fallen = (float(each.weighted(area).mean()) for each in (straight.last.soil_water - dried, rain))
    assert gained == pytest.approx(fallen, rel=0.1) and fallen > 0.01
    assert straight.summary["ranges"]["soil_water"]["greatest"] > 76
    assert pd.read_csv(straight.folder / "stations.csv")["Manaus.soil_water"][0] == pytest.approx(75)
    assert "soil_water" in xr.load_dataset(straight.folder / "means.nc", decode_times=False)

    half = bora(settings | {"Time/End": "4 h"}, file=file)
    resumed = bora(settings, "--resume", file=file, folder=half.folder, ranks=3)
    assert resumed.fields.equals(straight.fields)
    assert filecmp.cmp(resumed.folder / "stations.csv", straight.folder / "stations.csv", shallow=False)
    subprocess.run([prefix / "bin/bora-plot", resumed.folder, "--only", "ground"], check=True)

    # Another build of the plugin would misread the checkpoint.
    library = folder / "build/libsoil_bucket.so"
    library.write_bytes(library.read_bytes().replace(b"soil_water", b"soil_frost"))
    assert "soil_water (1)" in bora(settings, "--resume", file=file, folder=half.folder, status=2).error


SOIL = """
struct Soil : bora::BlockPhysics
{
  void declare_fields(bora::FieldRegistry &fields) const override
  {
    bora::FieldSpec age{"age", "s", "", "", bora::FieldSpec::Where::soil};
    age.initial = [](const bora::Location &, double z) { return -z; };
    fields.declare(age);
  }
  void advance(bora::ColumnBlock &block, double step) const override
  {
    for (int i = 0; i < block.n_columns; ++i)
      block.write("age")(1, i) += step;
  }
};
const bora::RegisterPlugin<Soil> soil("soil");
"""


def test_the_manuals_scheme_keeps_its_dust_and_the_soil_is_in_all_results(prefix, bora, tmp_path):
    source = shutil.copytree(prefix / "share/bora/examples/soil_bucket", tmp_path / "source")
    (settling,) = (
        code for kind, code in CODE_BLOCK.findall((ROOT / "doc/physics.md").read_text()) if kind == "cpp"
    )
    (source / "soil_bucket.cc").write_text(settling + SOIL)
    settings = {"Plugins/Mine": build_example(prefix, "settling", source) / "build/libsoil_bucket.so"}
    settings |= {"Case/Name": "baroclinic-wave", "Mesh/Cells": 2, "Time/End": "2 h", "Stations/A": "10, 45"}
    settings |= {
        "Physics/Schemes": "settling, soil",
        "Physics/Soil depths": "1, 3",
        "Tracers/dust/Formula": 1,
    }
    run = bora(settings | {"Output/Mean interval": "1 h"}, ranks=2)
    settled = run.last.deposit.weighted(np.cos(np.radians(run.last.lat))).mean()
    assert -run.statistics.dust_mass.diff().sum() == pytest.approx(float(settled), rel=1e-3)
    assert run.last.dust.units == "kg kg-1" and list(run.last.soil_depth) == [0.5, 2]
    assert run.last.age.mean(["lat", "lon"]).values == pytest.approx([0.5, 7202])
    means = xr.load_dataset(run.folder / "means.nc", decode_times=False).age[-1]
    assert means.max(["lat", "lon"]).values == pytest.approx([0.5, 3602])
    assert pd.read_csv(run.folder / "stations.csv")["A.age[1]"].iloc[-1] == pytest.approx(7202)
    subprocess.run(
        [prefix / "bin/bora-plot", run.folder, "--only", "ground", "tracers", "stations"], check=True
    )


def test_a_plugin_replaces_a_scheme_of_the_installed_suite(prefix, bora, tmp_path):
    source = shutil.copytree(prefix / "share/bora/examples/soil_bucket", tmp_path / "source")
    (source / "soil_bucket.cc").write_text(NO_CONVECTION)
    plugin = {"Plugins/Mine": build_example(prefix, "no_convection", source) / "build/libsoil_bucket.so"}
    file = prefix / "share/bora/parameter_files/column-equilibrium.prm"
    own, replaced = (bora({"Time/End": "2 days"} | more, file=file).last for more in ({}, plugin))
    assert own.convective_precipitation.max() > 0 and "convective_precipitation" not in replaced
    assert replaced.outgoing_longwave.max() > 0


def test_kellys_estimator_runs_in_a_forecast(prefix, bora):
    file = build_example(prefix, "kelly_indicator") / "kelly_indicator.prm"

    def table(settings, ranks=1):
        run = bora({"Mesh/Cells": 2, "Time/End": 0} | settings, file=file, ranks=ranks)
        assert 'Name="kelly"' in (run.folder / "kelly_0.pvtu").read_text()
        row = pd.read_csv(run.folder / "postprocessors.csv").iloc[-1]
        assert row["Kelly.mass"] == pytest.approx(AREA * run.statistics["mass"].iloc[-1], rel=1e-5)
        return row["Kelly.estimate"]

    mixed = {"Adaptivity/Cap": "if(lon > 180, 4, 3)", "Mesh/Refinement": "lat > 50", "Time/End": "1 h"}
    assert table(mixed, ranks=2) == pytest.approx(table(mixed), rel=1e-5)
    smooth = {"Case/Name": "baroclinic-wave"}
    assert table(smooth | {"Mesh/Cells": 4}) < table(smooth) / 5


def test_the_tutorials_physics_scheme_emits_what_it_should(prefix, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow("tutorial-plugin.md", {"Time/End": "20 min", "Output/Grid": "16, 16, 10"}, prefix=prefix)
    run = tmp_path / "island/noon"
    land = np.pi * (30**2 + (np.pi * 8) ** 2 / 12) / 160**2  # A disc whose rim is a tanh.
    smoke = pd.read_csv(run / "statistics.csv")["smoke_mass"].iloc[-1]
    assert smoke == pytest.approx(land * 1200 * 2e-8, rel=1e-3)
    assert pd.read_csv(run / "postprocessors.csv")["Coastal wind.breeze"].iloc[-1] > 0
    assert (run / "plots/tracer-smoke.png").exists()


def test_an_ensemble_on_split_communicators_agrees_with_one_rank(prefix):
    program = str(build_example(prefix, "ensemble") / "build/ensemble")
    launcher = [os.environ.get("MPIEXEC", "mpiexec"), "-n", "4"]
    alone, split = (pd.read_csv(io.StringIO(call([*start, program]))) for start in ([], launcher))
    assert list(split["surface_height"]) == pytest.approx(list(alone["surface_height"]), abs=0.01)
    # Without a mountain the flow is steady, and in the lee of one a trough forms.
    steady = 5960 - (6.37122e6 * 7.292e-5 * 20 + 20**2 / 2) / 9.80616 / 4
    assert alone["surface_height"][0] == pytest.approx(steady, abs=0.1)
    assert (alone["surface_height"].diff().dropna() < -10).all()


def is_shipped_unchanged(old, new):
    """Whether a file, and all that it includes, are the same in two folders."""
    included = re.findall(r"^include +(\S+)", old.read_text(), flags=re.MULTILINE)
    return (
        new.exists()
        and filecmp.cmp(old, new, shallow=False)
        and all(is_shipped_unchanged(old.parent / name, new.parent / name) for name in included)
    )


@pytest.mark.parametrize("count", [1, 2], ids=["0.1", "0.2"])
def test_the_parameter_files_of_a_release_are_accepted(prefix, tmp_path, count):
    """Those that are still shipped as they were are checked by test_examples.py."""
    for release in RELEASES[:count]:
        shutil.copytree(release / "parameter_files", tmp_path / "files", dirs_exist_ok=True)
    data = shutil.copytree(prefix / "share/bora/data", tmp_path / "data")
    (data / "gfs_20170322T00.nc").symlink_to("gfs_20110115T12.nc")  # It stands for the user's own copy.
    names = sorted(file.name for file in RELEASES[count - 1].glob("parameter_files/*"))
    assert len(names) > 15
    for name in names:
        file = tmp_path / "files" / name
        if name == "forecast.prm" or not is_shipped_unchanged(file, ROOT / "parameter_files" / name):
            assert "Courant" in call(bora_command(file, {}, "--check"))


@pytest.mark.parametrize(
    "old", sorted(ROOT.glob("tests/release-*/examples/*")), ids=lambda path: f"{path.parts[-3]}-{path.name}"
)
def test_the_examples_of_a_release_build_unchanged(prefix, old):
    """One that is still installed as it was is built, and run, by the tests above."""
    installed = prefix / "share/bora/examples" / old.name
    if not all(is_shipped_unchanged(file, installed / file.name) for file in old.iterdir()):
        for file in build_example(prefix, f"{old.parts[-3]}-{old.name}", old).glob("*.prm"):
            assert "Courant" in call(bora_command(file, {}, "--check"))
