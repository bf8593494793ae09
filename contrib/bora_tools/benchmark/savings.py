"""bora-benchmark savings: what precision, refinement and adaptive degrees save, and what errors they add."""

import argparse
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd
import xarray as xr

from bora_tools import markdown
from bora_tools.arguments import count, setting
from bora_tools.benchmark import hardware
from bora_tools.benchmark.measures import WAVE_LOW
from bora_tools.benchmark.models import LEAST_OUTPUT, ONE_THREAD, RESULT, read_summary
from bora_tools.errors import InputError
from bora_tools.installation import resource
from bora_tools.program import Settings, bora_command, call


@dataclass(frozen=True)
class Run:
    """A shipped parameter file, with some settings."""

    file: str
    settings: tuple[tuple[str, str], ...] = ()
    is_baseline: bool = False

    def but(self, path: str, value: str) -> "Run":
        return replace(self, settings=(*self.settings, (path, value)))


@dataclass(frozen=True)
class Outcome:
    seconds: float
    """Of stepping."""
    unknowns: float
    """In the mean over the steps."""
    drift: float
    """The larger relative one, of the mass and of the water."""
    updraught: float
    """The strongest at any node and step, in m/s."""
    end: xr.Dataset


Measure = Callable[[Outcome, Outcome], str]
"""Describes the errors of an outcome, given that of its reference."""


def storm_errors(run: Outcome, reference: Outcome) -> str:
    rain = float(run.end["precipitation"].mean() / reference.end["precipitation"].mean()) - 1
    return f"rain {100 * rain:+.1f} %, updraught {run.updraught - reference.updraught:+.2f} m/s"


def low_error(run: Outcome, reference: Outcome) -> str:
    low, other = (float(outcome.end["surface_pressure"].min()) for outcome in (run, reference))
    return f"low {(low - other) / 100:+.2f} hPa; {(low - WAVE_LOW) / 100:+.2f} from T106"


def height_error(run: Outcome, reference: Outcome) -> str:
    squares = (run.end["geopotential_height"] - reference.end["geopotential_height"]) ** 2
    rms = float(squares.weighted(np.cos(np.radians(squares["lat"]))).mean()) ** 0.5
    return f"{rms:.2f} m RMS at 500 hPa; drift {run.drift:.0e}"


@dataclass(frozen=True)
class Saving:
    ours: Run
    against: Run
    target: float | None
    """How many times as fast ours should be."""
    measure: Measure
    reference_step: str | None = None
    """Each run's reference is the same at this step. Without one, it is the run `against`."""
    is_per_unknown: bool = False

    def reference_of(self, run: Run) -> Run:
        return run.but("Time/Step", self.reference_step) if self.reference_step else self.against


_MAP = (("Output/Grid", "360, 180"), ("Output/Pressure levels", "500"))
_STORM = Run("supercell", (("Output/Grid", "120, 120, 2"),))
_WAVE = Run("baroclinic-wave-fast", (*_MAP, ("Time/End", "9 days")))
_WEATHER = Run("weather", _MAP)
_DAY = _WEATHER.but("Time/End", "1 day").but("Time/Step", "30 min")
_MOIST = _WEATHER.but("Physics/Schemes", "friction, convective-adjustment, condensation")

SAVINGS = {
    "storm": Saving(_STORM, replace(_STORM, is_baseline=True), 3, storm_errors, "7.5 s"),
    "wave": Saving(_WAVE, replace(_WAVE, is_baseline=True), 2, low_error, "15 min"),
    # It splits 9 of the 384 cells.
    "refined-wave": Saving(
        _WAVE.but("Mesh/Refinement", "distance(lon, lat, 20, 40) < 17"), _WAVE, 1 / 1.5, low_error, None, True
    ),
    "refined-alps": Saving(
        _DAY.but("Mesh/Refinement", "distance(lon, lat, 11, 46.5) < 5.5 ? 3 : 0"),
        _DAY,
        1 / 1.5,
        height_error,
        None,
        True,
    ),
    "adaptive-storm": Saving(replace(_STORM, file="supercell-adaptive"), _STORM, 2.5, storm_errors),
    "adaptive-wave": Saving(replace(_WAVE, file="baroclinic-wave-adaptive"), _WAVE, 1.5, low_error),
    "single": Saving(_WEATHER, _WEATHER.but("Discretization/Precision", "double"), None, height_error),
    "single-moist": Saving(_MOIST, _MOIST.but("Discretization/Precision", "double"), None, height_error),
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bora-benchmark savings",
        description="Times pairs of three-dimensional runs by turns on one core. Keep the machine idle.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("names", nargs="*", metavar="COMPARISON", help=f"by default all that can run: {', '.join(SAVINGS)}")
    add("--baseline", type=Path, metavar="FOLDER", help="a built checkout of another version: storm, wave")
    add("--repeats", type=count, default=3, help="rounds, in each of which every run is made once; 3")
    add("--set", type=setting, action="append", default=[], metavar="PATH=VALUE", help="for each run")
    return parser


def _chosen(names: list[str], baseline: Path | None) -> dict[str, Saving]:
    if baseline and not (baseline / "build/bora").is_file():
        raise InputError(f"There is no program '{baseline / 'build/bora'}'. Build that checkout first.")
    possible = {
        name: saving for name, saving in SAVINGS.items() if baseline or not saving.against.is_baseline
    }
    for name in names:
        if name not in SAVINGS:
            raise InputError(f"There is no comparison '{name}'. Choose from: {', '.join(SAVINGS)}.")
        if name not in possible:
            raise InputError(f"The comparison '{name}' is with another version of Bora. Add --baseline.")
    return {name: possible[name] for name in names or possible}


def _make(run: Run, baseline: Path | None, overrides: Settings) -> Outcome:
    name = f"parameter_files/{run.file}.prm"
    other = baseline.absolute() if baseline and run.is_baseline else None
    file, program = (other / name, other / "build/bora") if other else (resource(name), None)
    settings = {**LEAST_OUTPUT, **dict(run.settings), **overrides}
    with hardware.one_core(), tempfile.TemporaryDirectory(prefix="bora-benchmark-") as folder:
        call(bora_command(file, settings, "--output", folder, program=program), ONE_THREAD)
        summary = read_summary(Path(folder))
        statistics = pd.read_csv(Path(folder) / "statistics.csv")
        end = xr.load_dataset(Path(folder) / RESULT, decode_times=False).isel(time=-1)
    drift = max(abs(summary["drift"].get(name, 0)) for name in ("mass", "water"))
    return Outcome(
        summary["stepping_seconds"], statistics["unknowns"].mean(), drift, statistics["w_max"].max(), end
    )


def table(savings: dict[str, Saving], outcomes: dict[Run, Outcome]) -> str:
    rows = []
    for name, saving in savings.items():
        ours, other = outcomes[saving.ours], outcomes[saving.against]
        gain = other.seconds / ours.seconds * (ours.unknowns / other.unknowns if saving.is_per_unknown else 1)
        target = saving.target
        verdict = [f"{target:.2g}", "met" if gain >= target else "missed"] if target else ["", ""]
        errors = [
            saving.measure(outcomes[run], outcomes[saving.reference_of(run)])
            for run in (saving.ours, saving.against)
        ]
        speed = f"{gain:.2f}" + " an unknown" * saving.is_per_unknown
        against = errors[1] if saving.reference_step else "the reference"
        rows.append(
            [name, f"{ours.seconds:.1f}", errors[0], f"{other.seconds:.1f}", against, speed, *verdict]
        )
    header = ["Comparison", "Seconds", "Errors", "Against, seconds", "Its errors", "Times as fast"]
    return markdown.table([*header, "Target", "Result"], rows)


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    savings = _chosen(options.names, options.baseline)
    timed: dict[Run, list[Outcome]] = {run: [] for s in savings.values() for run in (s.ours, s.against)}
    for round_number in range(1, options.repeats + 1):
        print(f"Round {round_number}/{options.repeats}", file=sys.stderr)
        for run, repeats in timed.items():
            repeats.append(_make(run, options.baseline, dict(options.set)))

    outcomes = {run: replace(made[0], seconds=median(o.seconds for o in made)) for run, made in timed.items()}
    for saving in savings.values():
        for run in map(saving.reference_of, (saving.ours, saving.against)):
            if run not in outcomes:
                print(f"A reference: {run.file}.prm at {saving.reference_step}", file=sys.stderr)
                outcomes[run] = _make(run, options.baseline, dict(options.set))
    print(f"Stepping time, medians of {options.repeats}, on {hardware.describe()}.\n")
    print(table(savings, outcomes), end="")
    return 0
