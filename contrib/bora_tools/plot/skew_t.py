"""A station's skew-T diagram and hodograph, by MetPy."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from metpy import calc
from metpy.plots import Hodograph, SkewT
from metpy.units import units

from bora_tools.constants import FREEZING
from bora_tools.plot.film import Film, Sheet
from bora_tools.plot.sounding import Sounding
from bora_tools.plot.stations import Station
from bora_tools.plot.units import KNOT
from bora_tools.results import Run

_BOTTOM, _TOP = 1050, 100
"""In hPa."""
_TRACES = {"temperature": "#d1262c", "dew point": "#1d8a4a", "parcel": "black"}
_LAYERS = {(0, 1): "#c026a8", (1, 3): "#d1262c", (3, 6): "#1d8a4a", (6, 10): "#2a6fd0"}
"""The hodograph's colours, by km above the lowest level."""
_MIXING_RATIOS = np.array([0.4, 1, 2, 4, 7, 10, 16, 24])
"""In g/kg."""

Figures = dict[str, str]


def film(run: Run, station: Station) -> Film:
    sheet = Sheet(f"Skew-T for {station.label(run)}", run, (12, 8))
    profiles, is_southern = station.profiles, station.is_southern(run)
    skew = SkewT(sheet, rotation=45, rect=sheet.share(0.75, 0.55, 6.6, 6.7), aspect="auto")
    _furnish_diagram(skew, profiles["temperature"].groupby(level=0).first().min() - FREEZING)
    hodograph = None
    if {"u", "v"} <= set(profiles):
        hodograph = sheet.add_axes(sheet.share(8.35, 3.75, 3.5, 3.5))
        low = profiles[profiles["z"] < profiles["z"].min() + 10e3]
        _furnish_hodograph(hodograph, low["u"].to_numpy() / KNOT, low["v"].to_numpy() / KNOT)

    def draw(time: float) -> str:
        sounding = Sounding(profiles.loc[[time]])
        figures = _draw_air(skew, sounding)
        if hodograph:
            _draw_barbs(skew, sounding, is_southern)
            figures |= _draw_hodograph(hodograph, sounding, is_southern)
        for x, side, column in ((8.35, "left", figures.keys()), (11.85, "right", figures.values())):
            sheet.text(
                x,
                3.15,
                "\n".join(column),
                transform=sheet.dpi_scale_trans,
                ha=side,
                va="top",
                linespacing=1.55,
            )
        return f"lowest level: {sounding.altitude[0].m:.0f} m, {sounding.pressure[0].m:.0f} hPa"

    return Film(sheet, draw)


def _furnish_diagram(skew: SkewT, coldest_ground: float) -> None:
    axes = skew.ax
    left = min(-30, 10 * np.floor(coldest_ground / 10) - 10)
    axes.set(xlim=(left, left + 80), ylim=(_BOTTOM, _TOP), xlabel="Temperature (°C)", ylabel="Pressure (hPa)")
    axes.set_yticks([1000, 925, 850, 700, 600, 500, 400, 300, 250, 200, 150, 100])
    axes.minorticks_off()
    axes.grid(color="#888888", alpha=0.6)
    faint = {"linewidths": 0.6, "alpha": 0.4}
    skew.plot_dry_adiabats(
        units.Quantity(np.arange(left, 180, 10), "degC"), colors="#b5651d", linestyles="-", **faint
    )
    skew.plot_moist_adiabats(units.Quantity(np.arange(-20, 40, 5), "degC"), colors="#2a6fd0", **faint)
    lines = skew.plot_mixing_lines(_MIXING_RATIOS / 1000, colors="#1d8a4a", linestyles=":", linewidths=0.7)
    for ratio, line in zip(_MIXING_RATIOS, lines.get_segments(), strict=True):
        axes.text(*line[0], f"{ratio:g}", color="#1d8a4a", size=7, ha="center", va="bottom", clip_on=True)
    axes.axvline(0, color="#1747a6", linewidth=0.9, alpha=0.7)
    handles = [Line2D([], [], color=colour, label=name) for name, colour in _TRACES.items()]
    axes.legend(handles=handles, loc="upper right", framealpha=0, fontsize=8.5, borderaxespad=1.5)


def _draw_air(skew: SkewT, sounding: Sounding) -> Figures:
    axes, pressure = skew.ax, sounding.pressure.m
    axes.plot(sounding.temperature.m, pressure, color=_TRACES["temperature"], linewidth=2)
    at_left = {"transform": axes.get_yaxis_transform(), "size": 7.5, "color": "#555555", "va": "center"}
    for km in (1, 3, 6, 9, 12, 15):
        place = np.exp(np.interp(1000 * km, sounding.altitude.m, np.log(pressure), np.nan, np.nan))
        if place > _TOP:
            axes.text(0.005, place, f"{km} km", **at_left)
    freezing = sounding.freezing_altitude()
    figures = {"0 °C, above the sea": "none" if freezing is None else f"{freezing:.0f} m"}
    if sounding.dewpoint is None:
        return figures
    axes.plot(sounding.dewpoint.m, pressure, color=_TRACES["dew point"], linewidth=2)
    parcel, level = sounding.lift(0), sounding.most_unstable_level()
    unstable = sounding.lift(level) if level else parcel
    levels, lifted, around = parcel.pressure.m, parcel.temperature.m, parcel.surroundings.m_as("degC")
    axes.plot(lifted, levels, color=_TRACES["parcel"], linewidth=1.2)
    base = parcel.condensation_pressure.m
    is_free = (lifted > around) & (levels <= base)
    if is_free.any() and parcel.cape > 0:
        is_held = (lifted < around) & (levels > levels[is_free][0])
        for where, colour in ((is_free, "#f0603c"), (is_held, "#3a8fd4")):
            axes.fill_betweenx(levels, lifted, around, where, interpolate=True, color=colour, alpha=0.3, lw=0)
    axes.plot(np.interp(-base, -levels, lifted), base, "_", color="black", markersize=14, markeredgewidth=1.5)
    water = calc.precipitable_water(sounding.pressure, sounding.dewpoint).m_as("mm")
    origin = f" ({pressure[level]:.0f} hPa)" if unstable.cape >= 0.5 else ""
    return {
        "CAPE, lowest air": f"{parcel.cape:.0f} J/kg",
        "CIN, lowest air": f"{parcel.cin:z.0f} J/kg" if parcel.cape >= 0.5 else "no free ascent",
        f"CAPE, most unstable air{origin}": f"{unstable.cape:.0f} J/kg",
        "Condensation level": f"{base:.0f} hPa",
        "Precipitable water": f"{water:.1f} mm",
    } | figures


def _draw_barbs(skew: SkewT, sounding: Sounding, is_southern: bool) -> None:
    assert sounding.wind is not None
    pressure = sounding.pressure.m
    wanted = np.geomspace(pressure[0], 1.03 * _TOP, 26)
    some = np.unique(abs(np.log(pressure[:, None] / wanted)).argmin(axis=0))
    some = some[pressure[some] >= _TOP]
    u, v = (part.m[some] / KNOT for part in sounding.wind)
    skew.plot_barbs(pressure[some], u, v, xloc=1.05, flip_barb=is_southern, length=6, linewidth=0.8)


def _furnish_hodograph(axes: Axes, u: np.ndarray, v: np.ndarray) -> None:
    """One square holds the calm and the winds of all times, which are in knots."""
    low, high = (np.array([pick(u, initial=0), pick(v, initial=0)]) for pick in (np.nanmin, np.nanmax))
    reach, (x, y) = max(20, (high - low).max() / 2 + 8), (low + high) / 2
    ring = 10 if reach < 45 else 20
    Hodograph(axes, component_range=ring * np.ceil(3 * reach / ring)).add_grid(ring, linewidth=0.5, alpha=0.6)
    axes.set(xlim=(x - reach, x + reach), ylim=(y - reach, y + reach))
    axes.set_xlabel(f"Hodograph (kt), with a ring every {ring}", labelpad=2)
    axes.tick_params(labelsize=7.5)
    handles = [Line2D([], [], color=colour, label=f"{a}–{b} km") for (a, b), colour in _LAYERS.items()]
    axes.legend(
        handles=handles,
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=4,
        fontsize=7.5,
        handlelength=1,
        columnspacing=1,
        borderaxespad=0,
        framealpha=0,
    )


def _draw_hodograph(axes: Axes, sounding: Sounding, is_southern: bool) -> Figures:
    assert sounding.wind is not None
    km = sounding.height.m / 1000
    for (bottom, top), colour in _LAYERS.items():
        heights = np.r_[bottom, km[(bottom < km) & (km < top)], top]
        axes.plot(
            *(np.interp(heights, km, part.m) / KNOT for part in sounding.wind), color=colour, linewidth=2
        )
    figures = {
        f"Shear, 0–{depth} km": f"{sounding.shear(depth).m / KNOT:.0f} kt"
        for depth in (1, 6)
        if sounding.reaches(depth)
    }
    if sounding.reaches(6) and np.isfinite((motion := sounding.storm_motion(is_southern)).m).all():
        u, v = motion.m_as("m/s") / KNOT
        axes.plot(u, v, "x", color="black")
        bearing = np.degrees(np.arctan2(-u, -v)) % 360
        figures[f"{'Left' if is_southern else 'Right'}-moving storm (×)"] = (
            f"{bearing:03.0f}°, {np.hypot(u, v):.0f} kt"
        )
        figures["Its helicity, 0–3 km"] = f"{sounding.helicity(3, motion):z.0f} m²/s²"
    return figures
