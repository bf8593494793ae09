"""The command line of the spectral model."""

import argparse
import json
import math
import resource
import time
from pathlib import Path

from bora_tools.arguments import count, positive_number
from bora_tools.constants import DAY
from bora_tools.errors import InputError
from bora_tools.files import write_text
from bora_tools.spectral.cases import CASES, Case
from bora_tools.spectral.initial_file import read_case
from bora_tools.spectral.leapfrog import Leapfrog
from bora_tools.spectral.model import Model
from bora_tools.spectral.reference_file import LATITUDES, LONGITUDES, write_reference
from bora_tools.spectral.stepper import Stepper
from bora_tools.spectral.transforms import has_shtns


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python3 -m bora_tools.spectral", description="Runs the spectral model.", allow_abbrev=False
    )
    add = parser.add_argument
    add("case", help=f"one of {', '.join(CASES)}; or a run's fields.nc, to start from its first record")
    add("--truncation", type=count, required=True)
    add("--step", type=positive_number, required=True, help="in seconds; 40000 / truncation is safe")
    add("--leapfrog", action="store_true", help="steps as a weather model does, not as a reference needs")
    add("--days", type=positive_number, nargs="+", required=True, help="the times to write")
    add("--output", type=Path, metavar="FILE.nc", help="a new file for the fields")
    add("--summary", type=Path, metavar="FILE.json", help="a new file for the stepping time and the drifts")
    return parser


def _case(name: str) -> Case:
    if name in CASES:
        return CASES[name]
    if not Path(name).is_file():
        raise InputError(f"'{name}' is neither a file nor a case. Choose from: {', '.join(CASES)}.")
    return read_case(Path(name))


def _user_time() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_utime


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    for path in filter(None, (options.output, options.summary)):
        if path.exists() or not path.parent.is_dir():
            raise InputError(f"Cannot create '{path}'. Name a new file in a folder that exists.")

    model = Model(_case(options.case), options.truncation)
    initial = model.invariants()
    frames = {}
    now = stepping_seconds = cpu_seconds = 0.0
    total_steps = 0
    for day in sorted(set(options.days)):
        steps = max(1, math.ceil((day * DAY - now) / options.step - 1e-6))
        stepper = (Leapfrog if options.leapfrog else Stepper)(model, (day * DAY - now) / steps)
        start, cpu_start = time.perf_counter(), _user_time()
        for _ in range(steps):
            stepper.advance()
        stepping_seconds += time.perf_counter() - start
        cpu_seconds += _user_time() - cpu_start
        now, total_steps = day * DAY, total_steps + steps
        drift = {name: value / initial[name] - 1 for name, value in model.invariants().items()}
        print(
            f"Day {day:g}, drift:",
            ", ".join(f"{name} {value:.1e}" for name, value in drift.items()),
            flush=True,
        )
        if options.output:
            frames[now] = model.sample(LATITUDES, LONGITUDES.size)

    if options.output:
        method = f"T{options.truncation}, {'leapfrog ' * options.leapfrog}step {options.step:g} s"
        write_reference(options.output, options.case, method, frames)
    if options.summary:
        summary = {
            "transforms": "SHTns" if has_shtns() else "numpy",
            "steps": total_steps,
            "simulated_seconds": now,
            "stepping_seconds": stepping_seconds,
            "stepping_cpu_seconds": cpu_seconds,
            "drift": drift,
        }
        write_text(options.summary, json.dumps(summary, indent=2) + "\n")
    return 0
