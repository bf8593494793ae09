"""A forecast in the folder of a run."""

from datetime import datetime
from functools import partial

import numpy as np

from bora_tools.errors import InputError
from bora_tools.reader import Field
from bora_tools.results import Run
from bora_tools.verify.forecast import Forecast
from bora_tools.verify.rain_amounts import Accumulation, RainAmounts

_ALOFT = {"height": "geopotential_height"} | {
    name: name for name in ("temperature", "u", "v", "relative_humidity")
}
_PRESSURES = ("surface_pressure", "sea_level_pressure")
_MAPS = (
    *_PRESSURES,
    "temperature_2m",
    "dewpoint_2m",
    "u_10m",
    "v_10m",
    "precipitation",
    "orography",
    "relaxation_zone",
)


class RunForecast(Forecast):
    """A run in three dimensions, or in shallow water, whose surface stands for one pressure level."""

    def __init__(self, run: Run) -> None:
        self._fields = fields = run.fields
        self.title, self.times, self.is_window = run.title, run.times, run.is_window
        self.start = datetime.fromisoformat(fields["time"].attrs["units"].removeprefix("seconds since "))
        variables = {name: name for name in _MAPS}
        if "plev" in fields.coords:
            self.levels = [float(pressure) / 100 for pressure in fields["plev"].values]
            variables |= _ALOFT
        elif run.case == "analysis":
            self.levels = [float(run.parameters["Case/Analysis/Level"])]
            variables = {"height": "surface_height", "u": "u", "v": "v"}
        elif run.on_sphere and "surface_pressure" in fields:
            self.levels = []
        else:
            raise InputError(
                f"'{run.folder}' has no fields on pressure levels. Name a run of the case weather with "
                "Output/Pressure levels, or one of the case analysis."
            )
        self._variables = {name: variable for name, variable in variables.items() if variable in fields}
        self.names = set(self._variables)

    def rain(self, kind: str | None) -> RainAmounts:
        totals = enumerate(map(float, self.times))
        return RainAmounts(
            [Accumulation(0, time, partial(self._read, "precipitation", 0, i)) for i, time in totals],
            self.title,
        )

    def _read(self, name: str, level: float, record: int) -> Field:
        data = self._fields[self._variables[name]]
        if "plev" in data.dims:
            data = data.isel(plev=self.levels.index(level))
        values = np.asarray(data[record] if "time" in data.dims else data, float)
        return Field(values / 100 if name in _PRESSURES else values, data["lat"].values, data["lon"].values)
