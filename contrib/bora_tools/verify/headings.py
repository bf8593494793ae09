"""What the columns of a table of reports hold, and in which units."""

import re
from dataclasses import dataclass
from pathlib import Path

from bora_tools.errors import InputError
from bora_tools.reader import Reader


@dataclass(frozen=True)
class Meaning:
    names: str
    """A pattern for the beginning of a heading. A blank in it stands for any separator, or for none."""
    unit: str = ""
    """To which the numbers are converted. Text has none."""
    example: str = ""
    """Of a heading, for messages."""
    suffixes: str = ""
    """A pattern for what may follow the name where no unit is needed."""


_DEGREES = "deg(rees?)?|decimal degrees|dd|°|º"
_TIME_PARTS = ("year", "month", "day", "hour", "minute")
_UTC = "utc|z|gmt|iso( ?8601)?|[ymdh :t/]+"

# The first that fits a heading is taken, so "wind direction" comes before "wind".
MEANINGS = {
    "latitude": Meaning("(station )?lat(itude)?", "degree", "latitude", f"({_DEGREES})? ?(n|north)?"),
    "longitude": Meaning("(station )?lon(g|gitude)?|lng", "degree", "longitude", f"({_DEGREES})? ?(e|east)?"),
    "elevation": Meaning("(station )?elev(ation)?|station (height|altitude)", "m", "elevation (m)"),
    "height": Meaning("(geopotential )?height|hght|alt(itude)?|gh|z", "m", "height (m)"),
    "time": Meaning("(valid |obs |observation )?(date time|time stamp|time)|valid", "", "time (UTC)", _UTC),
    "date": Meaning("date", "", "date (UTC)", _UTC),
    **{part: Meaning(part, "", f"{part} (UTC)", _UTC) for part in _TIME_PARTS},
    "dewpoint": Meaning(
        "(2 m )?(dew point( temp(erature)?)?|dwpt|dewp|td)( 2 m)?|d2m", "K", "dew point (°C)"
    ),
    "temperature": Meaning("(2 m )?(air |dry bulb )?(temp(erature)?|t)( 2 m)?", "K", "temperature (°C)"),
    "relative_humidity": Meaning("(relative |rel )?humidity( 2 m)?|relh|rh", "%", "relative humidity (%)"),
    "sea_level_pressure": Meaning(
        "((mean )?sea level|msl) pressure|(air )?pressure (at )?(msl|(mean )?sea level)|m?slp|p?msl|qff",
        "hPa",
        "sea level pressure (hPa)",
    ),
    "pressure": Meaning(
        "(station |surface |air )?pres(s|sure)?( level)?|level|qfe|sp|p", "hPa", "pressure (hPa)"
    ),
    "direction": Meaning(
        "(10 m )?(wind (from )?dir(ection)?|wind from|direction|drct|wdir|wd|dd)( 10 m)?",
        "degree",
        "wind direction (deg)",
        f"({_DEGREES})?( true)?",
    ),
    "u": Meaning("(u( wind)?|wind u|eastward wind)( 10( m(?![ _/]*s))?)?", "m/s", "u (m/s)"),
    "v": Meaning("(v( wind)?|wind v|northward wind)( 10( m(?![ _/]*s))?)?", "m/s", "v (m/s)"),
    "speed": Meaning("(10 m )?(wind speed|wind|speed|wspd|ws|ff)( 10 m)?", "m/s", "wind speed (kt)"),
    "name": Meaning("(station |site )?name"),
    "station": Meaning("(station|site|stn|wmo|icao)( (id|number|code|no))?|stid|id"),
}

_CODES = {"tmpf": "t F", "tmpc": "t C", "dwpf": "td F", "dwpc": "td C", "sknt": "speed kt"}
"""GEMPAK's names, which include the unit."""

_SPELLINGS = {"ms": "m/s", "kmh": "km/h", "mph": "mile/h", "pct": "%", "inhg": "inHg", "mmhg": "mmHg"}

_OTHER_THAN_THE_VALUE = re.compile(
    r"(?<![a-z])(flags?|qc|quality|source|code|type|status|uncertainty|error|std|max(imum)?|min(imum)?|tendency|"
    r"change|gusts?|chill|anomaly|zone)(?![a-z])"
)


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    factor: float = 1
    offset: float = 0


def find_columns(reader: Reader, file: Path, headings: list[str]) -> dict[str, Column]:
    """By their meanings. A heading that names a quantity without a known unit is refused."""
    columns: dict[str, Column] = {}
    unclear: dict[str, tuple[str, str]] = {}
    for index, heading in enumerate(headings):
        key, rest = _split(_CODES.get(heading.lower(), heading))
        if not key or _OTHER_THAN_THE_VALUE.search(rest.lower()):
            continue
        conversion = _conversion(reader, MEANINGS[key], rest)
        if conversion is None:
            unclear.setdefault(key, (heading, rest))
        elif key not in columns or columns[key].heading.lower() == "id":  # That may only number the rows.
            columns[key] = Column(index, heading, *conversion)
        elif MEANINGS[key].example:
            raise InputError(
                f"{file}: The columns {columns[key].heading!r} and {heading!r} both hold the {key}. Keep "
                "one of them."
            )
    for key, (heading, rest) in unclear.items():
        is_spare = key in columns or (key in _TIME_PARTS and "time" in columns)
        if MEANINGS[key].example and not is_spare:
            raise InputError(
                f"{file}: The column {heading!r} {_fault(key, rest)} If it is not needed, remove it."
            )
    return columns


def _fault(key: str, rest: str) -> str:
    remedy = f"Write its heading as in '{MEANINGS[key].example}'"
    if not MEANINGS[key].unit:
        return f"may not be in UTC. {remedy}, and give local times their offset, as in 14:00+02:00."
    if not rest:
        return f"names no unit. {remedy}."
    return f"is in {rest!r}, which is no known unit of the {key.replace('_', ' ')}. {remedy}."


def _split(heading: str) -> tuple[str, str]:
    """The meaning, if any, and what follows its name."""
    for key, meaning in MEANINGS.items():
        names = re.sub(r" (?![^\[]*\])", "[ _./-]*", meaning.names)
        # A name ends before a separator, or before a capital as in TempK.
        if match := re.match(rf"(?i:{names})(?:(?![^\W_])|(?<=[a-z])(?=[A-Z]))", heading):
            rest = re.sub(r"[()\[\]]", " ", heading[match.end() :]).strip(" _./,:-")
            return key, re.sub(r"^in[ _]+(?!hg)", "", rest, flags=re.IGNORECASE)
    return "", ""


def _conversion(reader: Reader, meaning: Meaning, rest: str) -> tuple[float, float] | None:
    if meaning.unit in ("", "degree"):
        words = re.sub(r"[ _-]+", " ", rest.lower())
        return (1, 0) if not rest or re.fullmatch(meaning.suffixes, words) else None
    rest = re.sub(r"[ _]per[ _]", "/", rest)
    spellings = (
        _SPELLINGS.get(re.sub("[ _]", "", rest.lower()), rest),
        rest.replace("_", "/"),
        rest.replace("_", " "),
    )
    # A number would pass for a factor of the unit, as in "temperature 850 K".
    known = (
        reader.conversion(unit, meaning.unit)
        for unit in spellings
        if unit and not re.match(r"\d+\W*\w", unit)
    )
    return next((conversion for conversion in known if conversion), None)
