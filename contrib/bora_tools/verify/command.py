"""The command line of bora-verify."""

import argparse
from pathlib import Path

from bora_tools.arguments import positive_number
from bora_tools.errors import InputError
from bora_tools.files import replacing, write_text
from bora_tools.reader import Reader
from bora_tools.results import Run
from bora_tools.verify import report
from bora_tools.verify.forecast import Forecast
from bora_tools.verify.scores import REGIONS, UNITS, WHOLE_REGION, Verification

_USUAL_LEVELS = (850, 500, 250)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bora-verify",
        description="Scores a forecast against later analyses, beside persistence. Prints a table, and "
        "writes RUN/verification.csv and RUN/plots/verification.png.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("folder", metavar="RUN", type=Path, help="the folder of a run")
    add("files", metavar="FILE", type=Path, nargs="+", help="NetCDF or GRIB files on pressure levels")
    add("--quantities", nargs="+", choices=UNITS, help="by default all that both sides have")
    add(
        "--levels",
        nargs="+",
        type=positive_number,
        metavar="HPA",
        help="by default all in the CSV file, and 850, 500 and 250 in the table and the plot",
    )
    add("--regions", nargs="+", choices=REGIONS, help="by default all; the tropics end at 20 degrees")
    add("--snapshots", action="store_true", help="do not average the forecast where the analyses are means")
    return parser


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    run = Run(options.folder)
    forecast = Forecast(run)
    for wanted, present in ((options.quantities, forecast.quantities), (options.levels, forecast.levels)):
        if absent := [item for item in wanted or [] if item not in present]:
            raise InputError(
                f"The run has no output of {absent[0]}. Choose from: {', '.join(map(str, present))}."
            )
    with Reader() as reader:
        verification = Verification(forecast, reader, options.files, options.snapshots)
        scores = verification.scores(
            options.quantities or forecast.quantities, options.levels or forecast.levels
        )
    scores = [
        score
        for key in dict.fromkeys((score.quantity, score.level) for score in scores)
        for region in [*(options.regions or REGIONS), WHOLE_REGION]
        for score in scores
        if (score.quantity, score.level, score.region) == (*key, region)
    ]

    shown = [score for score in scores if options.levels or score.level in _USUAL_LEVELS] or scores
    print(report.table(shown))
    for note in sorted(verification.notes):
        print(note)
    table, picture = run.folder / "verification.csv", run.folder / "plots" / "verification.png"
    write_text(table, report.csv(scores))
    picture.parent.mkdir(exist_ok=True)
    with replacing(picture) as draft:
        report.picture(run.title, shown).savefig(draft)
    print(f"Wrote {table} and {picture}.")
    return 0
