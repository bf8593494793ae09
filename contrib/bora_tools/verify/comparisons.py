"""Sorts the files by their contents, and compares a forecast with each kind."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from bora_tools.errors import InputError
from bora_tools.reader import Reader
from bora_tools.verify.analyses import Analyses
from bora_tools.verify.analysis_report import analysis_report
from bora_tools.verify.choices import Choices
from bora_tools.verify.forecast import Forecast
from bora_tools.verify.outcome import Outcome, as_lines
from bora_tools.verify.quantities import SURFACE, UPPER_AIR
from bora_tools.verify.radiosondes import verify_radiosondes
from bora_tools.verify.rain import verify_rain
from bora_tools.verify.report_tables import read_reports
from bora_tools.verify.stations import verify_stations


def compare(forecast: Forecast, reader: Reader, files: Sequence[Path], choices: Choices) -> list[Outcome]:
    tables = [file for file in files if reader.is_table(file)]
    contents = {file: reader.quantities([file]) - {"orography"} for file in files if file not in tables}
    rain = [file for file, names in contents.items() if names == {"precipitation"}]
    analyses = [file for file in contents if file not in rain]
    outcomes = []
    if any(contents[file] for file in analyses) or (analyses and not rain):
        comparison = Analyses(forecast, reader, analyses, choices)
        outcomes.append(analysis_report(forecast.title, comparison.scores(), comparison.notes, choices))
    elif analyses:
        raise InputError(
            f"{analyses[0]} has no weather under a usual name. Leave it out, or rename its fields."
        )
    outcomes += _against_reports(forecast, reader, tables, choices)
    if rain:
        outcomes.append(verify_rain(forecast, reader, rain, choices))
    elif "precipitation" in forecast.names and not choices.quantities:
        outcomes += _against_analysed_rain(
            forecast, reader, [file for file in analyses if "precipitation" in contents[file]], choices
        )
    return outcomes


def _against_reports(
    forecast: Forecast, reader: Reader, files: list[Path], choices: Choices
) -> Iterator[Outcome]:
    tables = [read_reports(reader, file) for file in files]
    for are_soundings, verify, quantities in (
        (False, verify_stations, SURFACE),
        (True, verify_radiosondes, UPPER_AIR),
    ):
        if own := [table for table in tables if table.are_soundings == are_soundings]:
            if not choices.among(quantities):
                raise InputError(
                    f"{'Radiosondes' if are_soundings else 'Stations'} report none of the --quantities. "
                    f"Leave them out, or add some of: {', '.join(quantities)}."
                )
            outcome = verify(forecast, pd.concat([table.rows for table in own], ignore_index=True), choices)
            outcome.text += as_lines({note for table in own for note in table.notes})
            yield outcome


def _against_analysed_rain(
    forecast: Forecast, reader: Reader, files: list[Path], choices: Choices
) -> list[Outcome]:
    """The files were given for their other fields, so a fault of their rain stops nothing."""
    try:
        return [verify_rain(forecast, reader, files, choices)] if files else []
    except InputError as fault:
        return [Outcome(f"The analyses' rain is not scored. {fault}\n")]
