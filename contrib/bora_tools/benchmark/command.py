"""The command line of bora-benchmark."""

import argparse
import importlib
import sys
import tempfile
from contextlib import nullcontext
from pathlib import Path

from bora_tools.arguments import count, positive_number, setting
from bora_tools.benchmark import hardware, report
from bora_tools.benchmark.comparisons import COMPARISONS, ON_REQUEST
from bora_tools.benchmark.models import Conditions
from bora_tools.errors import InputError
from bora_tools.installation import find_bora
from bora_tools.program import call

_SUBCOMMANDS = {
    "errors": "bora_tools.benchmark.accuracy",
    "growth": "bora_tools.benchmark.growth",
    "savings": "bora_tools.benchmark.savings",
    "scaling": "bora_tools.benchmark.scaling",
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bora-benchmark",
        description="Times Bora and its peers in turn, each on one core. Keep the machine idle.",
        epilog="See also 'bora-benchmark errors --help', and likewise 'growth', 'savings' and 'scaling'.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("names", nargs="*", metavar="COMPARISON", help=f"by default all: {', '.join(COMPARISONS)}")
    add("--repeats", type=count, default=3, help="rounds, in each of which every model runs once; 3")
    add("--length", type=positive_number, default=1, help="a factor on the simulated time of each run")
    add("--python", default=sys.executable, help="an interpreter that has the peers: shtns, dinosaur-dycore")
    add("--set", type=setting, action="append", default=[], metavar="PATH=VALUE", help="for each run of Bora")
    return parser


def main(arguments: list[str]) -> int:
    if arguments and arguments[0] in _SUBCOMMANDS:
        return importlib.import_module(_SUBCOMMANDS[arguments[0]]).main(arguments[1:])
    options = _parser().parse_args(arguments)
    for name in options.names:
        if name not in COMPARISONS | ON_REQUEST:
            raise InputError(f"There is no comparison '{name}'. Choose from: {', '.join(COMPARISONS)}.")
    comparisons = {name: (COMPARISONS | ON_REQUEST)[name] for name in options.names or COMPARISONS}
    conditions = Conditions(options.length, tuple(options.set), options.python)
    summaries: report.Summaries = {model: [] for c in comparisons.values() for model in (c.ours, c.peer)}
    for model in summaries:
        model.check(conditions)

    # Taking turns spreads a slow spell of the machine over all models.
    for round_number in range(1, options.repeats + 1):
        for model, runs in summaries.items():
            print(f"Round {round_number}/{options.repeats}: {model}", file=sys.stderr)
            pinned = hardware.one_core() if model.ranks == 1 else nullcontext()
            with pinned, tempfile.TemporaryDirectory(prefix="bora-benchmark-") as folder:
                runs.append(model.run(conditions, Path(folder)))

    print(f"{call([find_bora(), '--version']).strip()} on {hardware.describe()}.")
    print(f"Stepping time for a simulated day, medians of {options.repeats}.")
    for path, value in options.set:
        print(f"With {path} = {value}.")
    print("\n" + report.as_markdown(comparisons, summaries), end="")
    return 0
