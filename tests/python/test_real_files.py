"""One state in the layouts and labels of real files. Each gives the same start, or a true refusal."""

import bz2
import gzip
import lzma
import re
import resource
import shlex
import shutil
import subprocess
import zipfile

import eccodes
import numpy as np
import pytest
import xarray as xr

from conftest import ROOT
from weather_files import (
    GRAVITY,
    LEVELS,
    START,
    Starter,
    assert_same,
    labelled,
    message,
    messages,
    on_model_levels,
    saturation,
    shipped_state,
)

STATE = shipped_state()
MESSAGES = messages(STATE)
WIND = STATE[["u", "v"]]
WINDLESS = STATE.drop_vars(["u", "v"])
OTHER_WIND = WIND.map(lambda field: field + 3, keep_attrs=True).assign_coords(STATE.coords)
AIR = ["gh", "t", "u", "v", "q"]


@pytest.fixture
def start(bora):
    return Starter(bora)


@pytest.fixture(scope="module")
def right(module_bora):
    return Starter(module_bora)(STATE)


def test_folders_patterns_and_archives(start, right, tmp_path):
    folder = tmp_path / "run [1]"
    folder.mkdir()
    (folder / "README").write_text("Ours.")
    (folder / "0.grib.idx").write_text("1:0:d=2011011512")
    for number, content in enumerate(MESSAGES):
        (folder / f"{number}.packed").write_bytes((bz2, gzip, lzma)[number % 3].compress(content))
    for kind in ("zip", "gztar"):
        shutil.make_archive(tmp_path / "all", kind, folder)
    (tmp_path / "scratch").mkdir()
    for name in ("run [1]", "run [1]/*.packed", "all.zip", "all.tar.gz"):
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("TMPDIR", str(tmp_path / "scratch"))
            assert_same(start(name), right)
    assert not list(tmp_path.glob("scratch/bora*"))
    assert "no file of data" in start("run [1]/*.grib2", status=2).error


def test_bad_archives_are_refused_and_write_nothing_elsewhere(start, right, tmp_path):
    (tmp_path / "cut.gz").write_bytes(gzip.compress(b"".join(MESSAGES))[:-5000])
    assert "Cannot unpack" in start("cut.gz", status=2).error
    (tmp_path / "bomb.bz2").write_bytes(bz2.compress(b"GRIB" * 2_500_000) * 30)
    assert "limit" in start("bomb.bz2", status=2).error
    with zipfile.ZipFile(tmp_path / "paths.zip", "w") as archive:
        archive.writestr(str(tmp_path / "escaped.grib"), b"".join(MESSAGES))
    assert_same(start("paths.zip"), right)
    assert not (tmp_path / "escaped.grib").exists()


def test_more_files_than_may_be_open(start, right, tmp_path):
    (tmp_path / "many").mkdir()
    for number, content in enumerate(MESSAGES + messages(STATE, dataDate=20110116)):
        (tmp_path / f"many/{number}").write_bytes(content)
    for name in AIR:
        for level in LEVELS:
            STATE[[name]].sel(level=[level]).to_netcdf(tmp_path / f"many/{name}{level}.nc")
    limit = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64))}
    assert_same(start("many", popen=limit), right)


def test_messages_that_are_not_needed_do_no_harm(start, right):
    spare = message(STATE.sp, "tcc")
    year = spare.index((2011).to_bytes(2, "big") + bytes([1, 15]))
    template = 16
    for _ in range(4):
        template += int.from_bytes(spare[template : template + 4], "big") if spare[template + 4] < 4 else 0
    odd = [
        spare[:year] + bytes(4) + spare[year + 4 :],
        spare[:year] + bytes([255, 255]) + spare[year + 2 :],
        *(spare[: template + 7] + n.to_bytes(2, "big") + spare[template + 9 :] for n in (103, 40033)),
        message(STATE.t[0, 5], "t", 500, dataDate=20110114, latitudeOfLastGridPointInDegrees=54.0),
    ]
    assert_same(start(odd + MESSAGES), right)


def test_two_sources_must_agree(start, right):
    assert_same(start(MESSAGES, STATE), right)
    for twins in (STATE, OTHER_WIND), (OTHER_WIND.sel(level=[500]), MESSAGES):
        assert len(set(re.findall(r"input-\d+", start(*twins, status=2).error))) == 2
    assert "two sources" in start(MESSAGES + messages(OTHER_WIND), status=2).error
    other = messages(OTHER_WIND, generatingProcessIdentifier=7)
    assert "generatingProcessIdentifier = 7" in start(other + MESSAGES, status=2).error


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"typeOfGeneratingProcess": 7}, "error"),
        ({"productDefinitionTemplateNumber": 6, "percentileValue": 10}, "percentile 10"),
        ({"productDefinitionTemplateNumber": 2, "derivedForecast": 7}, "interquartile"),
    ],
)
def test_a_statistic_is_not_the_wind(start, right, keys, cause):
    false = messages(OTHER_WIND, **keys)
    assert_same(start(false + MESSAGES), right)
    assert cause in start(false, WINDLESS, status=2).error


def test_the_user_chooses_the_member(start, right):
    winds = {1: OTHER_WIND, 2: WIND}
    grib = [
        each
        for n, wind in winds.items()
        for each in messages(wind, productDefinitionTemplateNumber=1, perturbationNumber=n)
    ]
    netcdf = xr.concat(winds.values(), "number").assign_coords(number=list(winds))
    for ensemble in grib, netcdf:
        assert_same(start(WINDLESS, ensemble, Member=2), right)
        assert "1, 2. Choose one in Case/Weather/Member" in start(WINDLESS, ensemble, status=2).error
        assert "only 1, 2" in start(WINDLESS, ensemble, Member=3, status=2).error
    assert "no ensemble" in start(STATE, Member=3, status=2).error


def test_era5s_two_versions_fill_each_others_gaps(start, right):
    both = xr.concat([WIND.where(False), WIND], "expver").assign_coords(expver=[1, 5])
    assert_same(start(WINDLESS, both), right)


def test_instants_win_and_a_mean_is_valid_in_its_middle(start, right):
    day = {"productDefinitionTemplateNumber": 8, "typeOfStatisticalProcessing": 0, "stepRange": "0-24"}
    assert_same(start(OTHER_WIND.map(labelled, units="m/s", cell_methods="time: mean"), STATE), right)
    mean = STATE.map(lambda field: labelled(field, field.units, cell_methods="time: mean"))
    mean["bounds"] = ("time", "two"), [[0, 24]]
    mean = mean.assign_coords(
        time=("time", [0], {"units": "hours since 2011-01-15 12:00", "bounds": "bounds"})
    )
    for file in mean, messages(STATE, **day):
        run = start(file)
        assert run.fields.time.units == "seconds since 2011-01-16 00:00:00"
        assert "a mean from 2011-01-15 12:00:00 to 2011-01-16 12:00:00" in run.output
    assert_same(start(mean, Date="2011-01-15 12:00"), right)


def test_ncls_dates(start):
    def converted(fields, date):
        undated = fields.isel(time=0, drop=True)
        lead = {"initial_time": date, "forecast_time": 6, "forecast_time_units": "hours"}
        return undated.map(lambda field: labelled(field, field.units, **lead))

    air = converted(WINDLESS, "03/22/2017 (00:00)")
    run = start(air, converted(WIND, "03/22/2017 (00:00)"))
    assert run.fields.time.units == "seconds since 2017-03-22 06:00:00"
    assert "only for 2011-01-15 18" in start(air, converted(WIND, "01/15/2011 (12:00)"), status=2).error
    assert "is made up" in start(STATE.isel(time=0, drop=True)).output


@pytest.mark.parametrize(
    "changes",
    [
        {
            "t": ("degrees K", 1, 0),
            "u": ("m s⁻¹", 1, 0),
            "q": ("gm/kg", 1e3, 0),
            "gh": ("m² s⁻²", GRAVITY, 0),
        },
        {"t": ("[deg. C]", 1, -273.15), "v": ("m s^{-1}", 1, 0), "gh": ("meters MSL", 1, 0)},
        {"t": ("Degrees Fahrenheit", 1.8, -459.67), "gh": ("geopotential metre", 1, 0)},
    ],
)
def test_spellings_of_units(start, right, changes):
    fields = {name: labelled(a * STATE[name] + b, units) for name, (units, a, b) in changes.items()}
    assert_same(start(STATE.assign(fields)), right, 1e-7)


def test_the_standard_name_beats_the_name(start, right):
    state = STATE.drop_vars(["q", "gh"]).assign(
        qv=labelled(STATE.q / (1 - STATE.q), "1", standard_name="humidity_mixing_ratio"),
        h=labelled(STATE.gh / (1 - STATE.gh / 6371.22e3), "m", standard_name="altitude"),
        u=labelled(STATE.u / 10, "m/s", standard_name="ageostrophic_eastward_wind"),
        zonal=labelled(STATE.u, "m/s", standard_name="eastward_wind"),
    )
    assert_same(start(state), right, 0.01)
    assert "ageostrophic" in start(state.drop_vars("zonal"), status=2).error


def test_relative_humidity_is_over_what_its_file_means(start, right):
    pressure = 100 * STATE.level * STATE.q / (0.622 + 0.378 * STATE.q)
    wet = (100 * pressure / saturation(STATE.t)).transpose(*STATE.t.dims)
    icy = wet * np.maximum(saturation(STATE.t) / saturation(STATE.t, True), 1)
    dry = STATE.drop_vars("q")
    for run, words in (
        (start(dry.assign(r=labelled(wet, "%", long_name="relative humidity over water"))), "over water (by"),
        (start(dry.assign(r=labelled(wet, "%")).assign_attrs(source="ICON")), "over water (by"),
        (start(dry, messages({"r": wet}, centre=78)), "over water (by"),
        (start(dry, messages({"r": wet}, tablesVersion=20, parameterNumber=93)), "over water (by"),
        (start(dry.assign(r=labelled(icy, "%")), Saturation="ice"), "over ice below 0 °C (as set"),
    ):
        assert words in run.output
        cold = [each.last.vapour.sel(plev=3e4).mean() for each in (run, right)]
        assert cold[0] == pytest.approx(cold[1], rel=0.02)


def test_the_ground_under_its_many_names_and_its_impostors(start):
    low = STATE.orog / 2
    air = STATE.drop_vars("orog")
    halved = start(air.assign(orog=labelled(low, "m")))
    for ground in (
        xr.Dataset({"HGT_M": labelled(low, "m")}),
        xr.Dataset({"FIS": labelled(GRAVITY * low, "m2 s-2")}),
        [message(low, "orog", centre=78, parameterNumber=6, typeOfSecondFixedSurface=101)],
        [message(low, "orog", discipline=2, parameterCategory=0, parameterNumber=7)],
        [message(GRAVITY * low, "z", 1, typeOfLevel="hybrid")],
    ):
        assert abs(start(air, ground).last.orography - halved.last.orography).max() < 0.1
    shipped = start(air)
    for false in (
        {"gh": labelled(low, "gpm", GRIB_typeOfLevel="isothermZero")},
        {"orog": labelled(low, "m", cell_methods="area: standard_deviation")},
        {"orog": labelled(low, "m", cell_methods="area: maximum")},
    ):
        run = start(air, xr.Dataset(false))
        assert_same(run, shipped, 0)
        assert "Nothing is taken" in run.output


@pytest.mark.parametrize("form", ["{short}{level}", "{long}_{level}mb"])
def test_a_variable_for_each_level(start, right, form):
    names = {"gh": "HGT", "t": "TMP", "u": "UGRD", "v": "VGRD", "q": "SPFH"}
    fields = {
        form.format(short=short, long=long, level=level): STATE[short].sel(level=level, drop=True)
        for short, long in names.items()
        for level in LEVELS
    }
    assert_same(
        start(STATE[["sp", "orog"]].assign(fields | {"u10": labelled(0 * STATE.sp, "m/s")})), right, 0
    )


def test_each_field_is_used_on_all_its_levels(start, right):
    for names, kept, share in (["u", "v"], "temperature", 1e-9), (["gh"], "u", 0.02), (["t"], "v", 0.02):
        run = start(STATE.drop_vars(names), STATE[names].sel(level=[1000, 850, 700, 500, 300]))
        assert "Warning" in run.output and "925, 600, 400, 250" in run.output
        assert abs(run.last[kept] - right.last[kept]).max() <= share * abs(right.last[kept]).max()
        assert (run.last.temperature - right.last.temperature).std() < 1


def test_masks(start, right):
    def masked(where):
        return STATE.assign({name: STATE[name].where(~where) for name in AIR})

    stormy = masked(100 * STATE.level > STATE.sp - 3500)
    for state in stormy, masked(STATE.level < 75), STATE.assign(orog=STATE.orog.where(STATE.orog > 0)):
        run = start(state)
        assert (run.last.geopotential_height - right.last.geopotential_height).sel(plev=5e4).std() < 3
    hole = (STATE.level == 700) & (STATE.latitude == 0) & (STATE.longitude == 180)
    assert "gap above the ground" in start(masked(hole), status=2).error


def hybrid_files():
    a, b, air = on_model_levels(STATE)
    keys = {"typeOfLevel": "hybrid", "PVPresent": 1, "pv": np.concatenate([a, b])}
    numbered = air.rename(lev="level").assign_coords(level=np.arange(1, a.size))
    ground = [message(np.log(STATE.sp), "lnsp", 1, **keys), message(GRAVITY * STATE.orog, "z", 1, **keys)]
    terms = {
        "standard_name": "atmosphere_hybrid_sigma_pressure_coordinate",
        "formula_terms": "ap: ap b: b ps: sp",
    }
    middle = {"ap": ("lev", (a[1:] + a[:-1]) / 2, {"units": "Pa"}), "b": ("lev", (b[1:] + b[:-1]) / 2)}
    netcdf = air.assign(middle | {"sp": STATE.sp, "orog": STATE.orog}).assign_coords(
        lev=("lev", np.arange(1, a.size), terms)
    )
    return messages(numbered, **keys), ground, netcdf


def test_hybrid_model_levels(start, right):
    grib, ground, netcdf = hybrid_files()
    run = start(grib, ground)
    assert_same(start(netcdf), run, 1e-3)
    error = (run.last - right.last).sel(plev=5e4) ** 2
    assert np.sqrt(error.geopotential_height.mean()) < 5 and np.sqrt(error.u.mean()) < 0.5
    assert "surface pressure" in start(grib, ground[1:], status=2).error
    assert "from the ground" in start(netcdf.isel(lev=slice(0, 30)), status=2).error


def test_a_region_is_driven_by_an_archive_of_model_levels(start, bora, tmp_path):
    with zipfile.ZipFile(tmp_path / "two times.zip", "w") as archive:
        for hours in (0, 3):
            state = hybrid_files()[2]
            state = state.assign_coords(time=state.time + np.timedelta64(hours, "h"))
            archive.write(tmp_path / start.save(state), f"{hours}.nc")
    region = {"Mesh/Type": "region", "Mesh/Centre": "-20, 45", "Mesh/Width": 3e6, "Mesh/Length": 3e6}
    region |= {"Mesh/Cells": "5, 5", "Time/End": "1 h", "Case/Weather/File": "two times.zip"}
    assert "made from 50 model levels" in bora(START | region, ranks=2).output


def test_a_reduced_grid_in_netcdf(start, right):
    rows = np.degrees(np.arcsin(np.polynomial.legendre.leggauss(96)[0]))[::-1]
    lengths = 20 + 4 * np.minimum(np.arange(96), np.arange(96)[::-1])
    places = {
        "latitude": xr.DataArray(np.repeat(rows, lengths), dims="values"),
        "longitude": xr.DataArray(np.concatenate([np.arange(n) * 360 / n for n in lengths]), dims="values"),
    }
    closed = xr.concat([STATE, STATE.isel(longitude=[0]).assign_coords(longitude=[360])], "longitude")
    assert_same(start(closed.interp(places)), right, 0.15)


class TestAdvice:
    """Each command that a message recommends is run as printed."""

    @staticmethod
    def follow(run, source):
        (command,) = set(re.findall(r"`(.*?)`", run.error))
        target = source.with_name("mended")
        files = {"IN": source, "OUT": target}
        subprocess.run([files.get(word, word) for word in shlex.split(command)], check=True)
        return target.name

    def mend(self, bora, content, settings):
        name = Starter(bora).save(content)
        mended = self.follow(bora(settings(name), status=2), bora.directory / name)
        return bora(settings(mended))

    @staticmethod
    def weather(name):
        return START | {"Case/Weather/File": name}

    @staticmethod
    def tracer(name):
        flow = {"Case/Name": "laeuter", "Mesh/Cells": 2, "Time/End": 0}
        return flow | {"Tracers/Names": "t", "Tracers/t/File": name}

    def test_a_strange_dimension(self, bora, right):
        assert_same(self.mend(bora, xr.concat([STATE, STATE], "try"), self.weather), right)

    def test_a_curvilinear_grid(self, bora):
        lat, lon = (each.values for each in xr.broadcast(STATE.latitude, STATE.longitude))
        places = {
            "lat": (("y", "x"), lat, {"units": "degrees_north"}),
            "lon": (("y", "x"), lon, {"units": "degrees_east"}),
        }
        field = xr.Dataset({"t": (("y", "x"), 250 + lat / 10, {"units": "K"})}, places)
        end = self.mend(bora, field, self.tracer).last
        assert abs(end.t - 250 - end.lat / 10).max() < 0.3

    @pytest.mark.parametrize("mark", [None, np.nan, -999.0])
    def test_gaps(self, bora, mark):
        field = STATE.t.sel(level=500).where(STATE.latitude != 10)
        field.encoding = {"_FillValue": mark}
        assert self.mend(bora, field.to_dataset(), self.tracer).last.t.sel(lat=5).min() > 255

    def test_levels_that_are_no_pressures(self, bora):
        levels = [message(0 * STATE.sp + level, "t", level, typeOfLevel="theta") for level in (300, 350)]
        assert self.mend(bora, levels, self.tracer).last.t.values == pytest.approx(300)

    def test_spherical_harmonics(self, bora):
        sample = eccodes.codes_get_message(eccodes.codes_grib_new_from_samples("sh_pl_grib2"))
        assert 200 < self.mend(bora, [sample], self.tracer).last.t.mean() < 300

    def test_a_turned_geotiff(self, bora, tmp_path):
        (tmp_path / "flat.asc").write_text(
            "ncols 9\nnrows 9\nxllcorner 0\nyllcorner 0\ncellsize 1\n" + ("500 " * 9 + "\n") * 9
        )
        subprocess.run(
            ["gdal_translate", "-a_srs", "EPSG:4326", "flat.asc", "turned.tif"], cwd=tmp_path, check=True
        )
        turn = ["gdal_edit.py", "-a_ulurll", "0", "9", "9", "10", "1", "0", "turned.tif"]
        subprocess.run(turn, cwd=tmp_path, check=True)
        files = [
            Starter(bora).save(
                xr.concat([STATE, STATE.assign_coords(time=STATE.time + np.timedelta64(3, "h"))], "time")
            )
        ]
        region = {
            "Mesh/Type": "region",
            "Mesh/Centre": "5, 5",
            "Mesh/Width": 4e5,
            "Mesh/Length": 4e5,
            "Mesh/Cells": "6, 6",
        }
        run = self.mend(
            bora,
            "turned.tif",
            lambda name: self.weather(files[0]) | region | {"Case/Weather/Orography file": name},
        )
        assert run.last.orography.max() == pytest.approx(500, abs=10)

    def test_no_other_is_recommended(self):
        texts = [path.read_text() for pattern in ("source/**/*.*", "doc/*.md") for path in ROOT.glob(pattern)]
        tools = r"\b(?:cdo|ncks|ncatted|ncap2|grib_copy|grib_set|gdalwarp|gdal_translate)\b \S*"
        assert {found.split(",")[0] for text in texts for found in re.findall(tools, text)} == {
            *("cdo sp2gp", "cdo remapbil", "cdo setmisstonn", "ncks -d", "grib_copy -w", "gdalwarp IN")
        }


def test_the_results_say_what_they_are(bora):
    settings = {"Case/Name": "weather", "Physics/Suite": "full", "Mesh/Cells": 2, "Time/End": "3 h"}
    run = bora(
        settings | {"Output/Mean start": "1 h", "Output/Mean interval": "1 h", "Output/Interval": "1 h"}
    )
    fields, means = run.fields, xr.load_dataset(run.folder / "means.nc", decode_times=False).isel(time=-1)
    assert list(fields[fields.time.bounds][-1]) == [0, 10800]
    assert fields.precipitation.cell_methods == fields.latent_heat.cell_methods == "time: sum"
    assert fields.u.cell_methods == "time: point" and means.u.cell_methods == "longitude: mean time: mean"
    assert fields.cloud.standard_name == "cloud_liquid_water_mixing_ratio" and fields.height_2m == 2
    gained = fields.outgoing_longwave[-1] - fields.outgoing_longwave[1]
    assert means.outgoing_longwave_mean_rate.values == pytest.approx(gained.values / 7200, rel=1e-5)


def test_geopotential_height_does_not_depend_on_the_planet(start, bora, right):
    light = {"Planet/Gravity": GRAVITY / 2, "Case/Weather/File": start.save(STATE), "Vertical/Lid": 6e4}
    heights = [run.last.geopotential_height.sel(plev=5e4).mean() for run in (bora(START | light), right)]
    assert heights[0] == pytest.approx(heights[1], abs=2)
