"""bora-benchmark errors: error against run time for TR-BDF2, the explicit scheme and the peers."""

import argparse
import json
import sys
import tempfile
from dataclasses import asdict, replace
from pathlib import Path

from bora_tools.benchmark import frontier, hardware
from bora_tools.benchmark.flows import FINE_START, FLOWS
from bora_tools.benchmark.frontier import Point
from bora_tools.benchmark.measures import height_error, low_error
from bora_tools.benchmark.models import RESULT, require_dinosaur, require_shtns
from bora_tools.benchmark.trials import Problem, Trial
from bora_tools.constants import DAY
from bora_tools.errors import InputError, NumericalError
from bora_tools.files import replacing, write_text
from bora_tools.installation import resource


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bora-benchmark errors",
        description="Sets the error of Bora and its peers against their stepping time.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("names", nargs="*", metavar="FLOW", help=f"by default all: {', '.join(FLOWS)}")
    add("--output", type=Path, required=True, metavar="DIR", help="a new or empty folder")
    add("--resume", action="store_true", help="keeps the results that are in DIR already")
    add("--python", default=sys.executable, help="an interpreter that has the peers: shtns, dinosaur-dycore")
    return parser


def _prepare(name: str, python: str, folder: Path) -> tuple[Problem, Path | None]:
    """The problem and its reference solution. What has to be computed for them stays in `folder`."""
    flow = FLOWS[name]
    problem = Problem(f"{name}.prm", name, flow.days, python)
    if flow.is_three_dimensional:
        return problem, None
    if flow.reference is None:
        return problem, resource(f"data/reference/{name}.nc")
    start, reference = folder / f"{name}-start.nc", folder / f"{name}-reference.nc"
    problem = replace(problem, spectral_case=str(start))
    if not (start.exists() and reference.exists()):
        print(f"{name}: the reference, {flow.reference}", file=sys.stderr)
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            FINE_START.run_until(0, problem, Path(scratch, "start"))
            Path(scratch, "start", RESULT).replace(start)
            flow.reference.run(problem, Path(scratch))
            Path(scratch, RESULT).replace(reference)
    return problem, reference


def _measure(trial: Trial, problem: Problem, reference: Path | None) -> Point:
    with tempfile.TemporaryDirectory(prefix="bora-benchmark-") as folder:
        with hardware.one_core():
            seconds, steps = trial.run(problem, Path(folder))
        result = Path(folder, RESULT)
        error = height_error(result, reference, problem.days * DAY) if reference else low_error(result)
    return Point(trial.model, str(trial), steps, seconds, error)


def _read_points(file: Path) -> dict[str, Point]:
    try:
        return {key: Point(**point) for key, point in json.loads(file.read_text(encoding="utf-8")).items()}
    except FileNotFoundError:
        return {}
    except (ValueError, TypeError, AttributeError) as error:
        raise InputError(f"Cannot read '{file}' ({error}). Choose another --output.") from error


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    for name in options.names:
        if name not in FLOWS:
            raise InputError(f"There is no flow '{name}'. Choose from: {', '.join(FLOWS)}.")
    folder = options.output.absolute()
    if folder.exists() and (not folder.is_dir() or (any(folder.iterdir()) and not options.resume)):
        raise InputError(f"'{folder}' is not an empty folder. Add --resume, or choose another --output.")
    for name in options.names or FLOWS:
        (require_dinosaur if FLOWS[name].is_three_dimensional else require_shtns)(options.python)
    folder.mkdir(parents=True, exist_ok=True)

    known = _read_points(folder / "errors.json")
    results: frontier.Results = {}
    status = 0
    for name in options.names or FLOWS:
        problem, reference = _prepare(name, options.python, folder)
        points = results[FLOWS[name].title] = []
        for trial in FLOWS[name].trials:
            key = f"{name}: {trial.model}, {trial}"
            if key not in known:
                print(key, file=sys.stderr)
                try:
                    known[key] = _measure(trial, problem, reference)
                except NumericalError as error:
                    print(error, file=sys.stderr)
                    status = error.status
                    continue
                write_text(
                    folder / "errors.json", json.dumps({k: asdict(p) for k, p in known.items()}, indent=1)
                )
            points.append(known[key])

    with replacing(folder / "error-against-time.png") as draft:
        frontier.draw(results).savefig(draft)
    print(f"Stepping time on {hardware.describe()}.\n\n{frontier.table(results)}", end="")
    return status
