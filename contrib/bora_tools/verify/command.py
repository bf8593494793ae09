"""The command line of bora-verify."""

import argparse
import glob
from contextlib import ExitStack
from dataclasses import fields
from pathlib import Path

from bora_tools.arguments import positive_number, time_span
from bora_tools.errors import InputError
from bora_tools.reader import Reader
from bora_tools.results import Run
from bora_tools.verify.box import REGIONS, Box
from bora_tools.verify.choices import Choices
from bora_tools.verify.comparisons import compare
from bora_tools.verify.file_forecast import FileForecast
from bora_tools.verify.forecast import Forecast
from bora_tools.verify.quantities import UNITS
from bora_tools.verify.rain_amounts import KINDS
from bora_tools.verify.run_forecast import RunForecast


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bora-verify",
        description="Scores a forecast against analyses, stations, radiosondes and observed rain. Prints "
        "tables, and writes verification*.csv and plots/verification*.png into the run's folder.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "forecast",
        metavar="FORECAST",
        type=Path,
        help="the folder of a run, or another model's NetCDF or GRIB file; several as a quoted pattern",
    )
    add(
        "files",
        metavar="FILE",
        type=Path,
        nargs="+",
        help="analyses or rain in NetCDF or GRIB, or reports in CSV",
    )
    add(
        "--output",
        type=Path,
        metavar="DIR",
        help="the folder for the results; another model's have none without it",
    )
    add(
        "--quantities",
        nargs="+",
        choices=UNITS,
        metavar="NAME",
        help=f"of {', '.join(UNITS)}; by default the usual ones that both sides have",
    )
    add(
        "--levels",
        nargs="+",
        type=positive_number,
        metavar="HPA",
        help="by default all in the CSV file, and 850, 500 and 250 in the table and the plot",
    )
    add = parser.add_mutually_exclusive_group().add_argument
    add(
        "--regions",
        nargs="+",
        choices=REGIONS,
        help="of global analyses, by default all; the tropics end at 20 degrees",
    )
    add(
        "--box",
        nargs=4,
        type=float,
        metavar=("WEST", "EAST", "SOUTH", "NORTH"),
        help="score only this, in degrees",
    )
    add = parser.add_argument_group("analyses").add_argument
    add("--snapshots", action="store_true", help="do not average the forecast where the analyses are means")
    add(
        "--below-ground", action="store_true", help="also score where a level lies under the analyses' ground"
    )
    add = parser.add_argument_group("reports").add_argument
    add(
        "--tolerance",
        type=time_span,
        metavar="TIME",
        help="how far from an output a report may be; by default 15min for stations and 1h for radiosondes",
    )
    add = parser.add_argument_group("rain").add_argument
    add(
        "--period",
        type=time_span,
        metavar="TIME",
        help="the length of each period, such as 6h; by default one period, as long as both sides allow",
    )
    add(
        "--thresholds",
        nargs="+",
        type=positive_number,
        metavar="MM",
        help="in a period; by default 1, 5, 10 and 25",
    )
    add(
        "--widths",
        nargs="+",
        type=positive_number,
        metavar="KM",
        help="of the fractions skill score's neighbourhoods; by default five, from the grid's spacing up",
    )
    for side in ("forecast", "observed"):
        add(
            f"--{side}-rain",
            choices=KINDS,
            help=f"whether the {side} values are running totals or amounts since the time before; "
            "by default the file tells",
        )
    return parser


def _choices(options: argparse.Namespace, forecast: Forecast) -> Choices:
    for wanted, present in ((options.quantities, forecast.quantities), (options.levels, forecast.levels)):
        if absent := [item for item in wanted or [] if item not in present]:
            raise InputError(
                f"The forecast has no output of {absent[0]}. Choose from: {', '.join(map(str, present))}."
            )
    given = vars(options) | {"box": options.box and Box(*options.box)}
    return Choices(**{own.name: given[own.name] for own in fields(Choices) if given[own.name] is not None})


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    path = options.forecast
    is_run = path.is_dir() or not (path.exists() or glob.glob(str(path)))
    folder = options.output or (path if is_run else None)
    if folder and folder.exists() and not folder.is_dir():
        raise InputError(f"--output {folder} is a file. Name a folder.")
    with ExitStack() as readers:
        # A reader keeps one set of files open, so each side has its own.
        forecast = RunForecast(Run(path)) if is_run else FileForecast(readers.enter_context(Reader()), path)
        choices = _choices(options, forecast)
        outcomes = compare(forecast, readers.enter_context(Reader()), options.files, choices)
    print("\n".join(outcome.text.rstrip("\n") + "\n" for outcome in outcomes), end="")
    if folder:
        *others, last = (str(file) for outcome in outcomes for file in outcome.write(folder))
        print(f"Wrote {', '.join(others)} and {last}.")
    else:
        print("No file was written. Name a folder with --output to get CSV files and pictures.")
    return 0
