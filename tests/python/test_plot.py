"""bora-plot's files and diagnostics, on made-up runs."""

import json
import os
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

from bora_tools.errors import InputError
from bora_tools.figures import new_figure
from bora_tools.installation import resource
from bora_tools.plot import mixing, series, stability
from bora_tools.plot.command import main
from bora_tools.plot.views import PolarView
from bora_tools.results import Run
from synthetic import DAY, sphere_grid, travelling_wave, write_fields, write_sphere, write_table


def pictures(folder):
    """The manifest's entries, which must be all that is there."""
    listed = set((folder / "plots/.manifest").read_text().split())
    assert listed == {path.name for path in (folder / "plots").iterdir()} - {".manifest"}
    return {name.removesuffix(".png") for name in listed}


@pytest.fixture
def sphere(tmp_path):
    fields = travelling_wave([0, DAY])
    fields["smoke"] = np.ones_like(fields["u"])
    return write_sphere(tmp_path / "my run", [0, DAY], fields, case="analysis", title=r"$\frac{ costs $5")


def test_a_running_forecast_gets_its_pictures(sphere):
    times = np.arange(5) * 900
    write_table(sphere / "statistics.csv", time=times, mass=5, iterations_1=7, smoke_mass=times)
    with (sphere / "statistics.csv").open("a") as table:
        table.write("4500,1e")
    write_table(sphere / "stations.csv", time=times, **{"'=St. $^$ John.u": times, "_Oslo.u": 1})
    assert main([str(sphere)]) == 0
    maps = {"weather", "vorticity", "polar", "evolution", "spectrum", "degree", "tracer-smoke"}
    assert pictures(sphere) == maps | {"invariants", "steps", "stations", "index.html"}
    legend = series.stations(Run(sphere)).axes[0].get_legend()
    assert [text.get_text().strip() for text in legend.get_texts()] == [r"=St. \$^\$ John", "_Oslo"]


def test_a_slice_with_a_mountain_gets_its_pictures(tmp_path):
    x, z = (np.arange(20) + 0.5) * 500, (np.arange(10) + 0.5) * 400
    ground = 1000 * np.exp(-(((x - 5000) / 2000) ** 2))
    wave = np.where(z[:, None] < ground, np.nan, np.sin(x / 900 + z[:, None] / 700))
    fields = dict.fromkeys(("theta_perturbation", "u", "w"), np.array([0 * wave, wave]))
    fields |= {"exner_perturbation": 0 * fields["u"], "degree": 4 + 0 * fields["u"], "orography": ground}
    write_fields(tmp_path, {"z": z, "x": x}, [0, 600], fields)
    write_table(tmp_path / "momentum_flux.csv", time=np.repeat([0, 600], 10), z=np.tile(z, 2), flux=-0.4)
    main([str(tmp_path)])
    assert pictures(tmp_path) == {"flow", "evolution", "momentum-flux", "index.html"}


def test_later_pictures_join_the_manifest(sphere):
    main([str(sphere), "--only", "components", "--time", "24h"])
    main([str(sphere), "--only", "degree", "--animate"])
    assert pictures(sphere) == {"components-1day", "degree", "degree.gif"}
    assert Image.open(sphere / "plots/degree.gif").n_frames == 2


def test_a_users_picture_is_kept(sphere):
    (sphere / "plots").mkdir()
    (sphere / "plots/degree.png").write_text("mine")
    with pytest.raises(InputError, match="degree.png"):
        main([str(sphere), "--only", "degree"])
    assert (sphere / "plots/degree.png").read_text() == "mine"


@pytest.mark.parametrize(
    "options, message", [("--time 5h", "0 s, 1 day"), ("--tracers ash", "smoke"), ("--only flow", "flow")]
)
def test_what_the_run_lacks_is_refused(sphere, options, message):
    with pytest.raises(InputError, match=message):
        main([str(sphere), *options.split()])
    assert not (sphere / "plots").exists()


def test_the_installed_tool_works_through_a_link(sphere, tmp_path):
    shutil.copytree(resource("contrib/bora_tools"), tmp_path / "prefix/share/bora/bora_tools")
    shutil.copytree(resource("data"), tmp_path / "prefix/share/bora/data")
    (tmp_path / "prefix/bin").mkdir()
    (tmp_path / "link").symlink_to(shutil.copy(resource("contrib/bora-plot"), tmp_path / "prefix/bin"))

    def plot(folder):
        command = [tmp_path / "link", folder, "--only", "weather"]
        return subprocess.run(command, env={**os.environ, "PYTHONPATH": ""}, capture_output=True, text=True)

    assert plot(sphere).returncode == 0 and pictures(sphere) == {"weather"}
    (sphere / "fields.nc").write_text("damaged")
    refusal = plot(sphere)
    assert refusal.returncode == 2 and "fields.nc" in refusal.stderr and "Traceback" not in refusal.stderr


@pytest.mark.parametrize("sign", [1, -1])
def test_polar_arrows_point_where_the_air_moves(tmp_path, sign):
    lon, lat = sphere_grid(360)
    # A rotation about the x axis, which crosses the north pole toward 90°W and the south pole toward 90°E.
    run = Run(write_sphere(tmp_path, [0], {"u": [-np.sin(lat) * np.cos(lon)], "v": [np.sin(lon)]}))
    view = PolarView(new_figure("", (4, 4))[1][0], run, sign)
    view.arrows(0, 1)
    arrows = view.axes.collections[-1]
    central = np.hypot(arrows.X, arrows.Y) < 0.1
    target = np.array(view.project(np.array(-90.0 * sign), np.array(0.0)))
    assert arrows.U[central] == pytest.approx(target[0], abs=0.05)
    assert arrows.V[central] == pytest.approx(target[1], abs=0.05)


def test_iterations_are_compared_at_equal_times(tmp_path):
    for name, times, count in (("adaptive", [0, 1, 2, 3], 1), ("uniform", [0, 1, 2], 5)):
        (tmp_path / name).mkdir()
        write_table(tmp_path / name / "statistics.csv", time=times, iterations_1=count, iterations_2=times)
    ratio = series.iteration_ratio(Run(tmp_path / "adaptive"), Run(tmp_path / "uniform"))
    assert list(ratio) == pytest.approx([2 / 6, 3 / 7, np.nan], nan_ok=True)


def test_the_distance_from_the_parabola_is_the_least():
    x, y = np.random.default_rng(1).uniform(-0.5, 1.5, (2, 200))
    s = np.linspace(0.1, 1, 20001)[:, None]
    searched = np.hypot((x - s) / 0.9, (y - 0.9 + 0.8 * s**2) / 0.792).min(axis=0)
    assert mixing.distance_from_parabola(x, y) == pytest.approx(searched, abs=1e-6)


@pytest.mark.parametrize(
    "x, y, kind",
    [(0.5, 0.6, "real_mixing"), (0.5, 0.8, "unmixing"), (0.5, 0.3, "unmixing"), (0.05, 0.8, "overshooting")],
)
def test_each_pair_counts_for_one_kind_of_mixing(x, y, kind):
    norms = mixing.mixing_norms(np.array([x]), np.array([y]), np.ones(1))
    assert [name for name, norm in norms.items() if norm > 0] == [kind]


def test_a_rotation_neither_mixes_nor_loses_filaments(tmp_path):
    lon, lat = sphere_grid(96)
    bells = np.array([0.1 + 0.9 * np.maximum(0, np.cos(lat) * np.cos(lon - turn)) for turn in (0, np.pi)])
    fields = {"cosine_bells": bells, "correlated_bells": 0.9 - 0.8 * bells**2}
    main([str(write_sphere(tmp_path, [0, 6 * DAY], fields, case="deformational-flow")), "--only", "mixing"])
    numbers = json.loads((tmp_path / "plots/mixing.json").read_text())
    assert numbers["real_mixing"] + numbers["unmixing"] + numbers["overshooting"] < 1e-12
    assert numbers["filaments"] == pytest.approx([100] * 18 + [0])


@pytest.mark.parametrize("name, order", list(zip(stability.SCHEMES, (2, 2, 1, 1), strict=True)))
def test_the_stability_functions_have_their_order_and_amplify_no_wave(name, order):
    amplification = stability.SCHEMES[name]
    z = np.array([2e-3j, 1e-3j])
    coarse, fine = abs(amplification(z) - np.exp(z))
    assert np.log2(coarse / fine) == pytest.approx(order + 1, abs=0.01)
    assert abs(amplification(1j * np.geomspace(1e-2, 1e6))).max() <= 1


def test_the_stability_figures_need_no_run(tmp_path):
    main([str(tmp_path / "new"), "--stability"])
    assert pictures(tmp_path / "new") == {"stability-regions", "stability-imaginary-axis"}
    assert abs(stability.tr_bdf2(np.array(1e9j))) < 1e-8
