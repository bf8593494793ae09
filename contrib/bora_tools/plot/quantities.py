"""How the variables of three-dimensional runs are labelled and coloured."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from bora_tools.figures import literal
from bora_tools.plot import scales
from bora_tools.plot.scales import Scale, add_colour_bar, centred_scale, linear_scale
from bora_tools.plot.views import View
from bora_tools.results import Run


@dataclass(frozen=True)
class Quantity:
    label: str
    scale: Callable[[Iterable[np.ndarray]], Scale] = centred_scale
    factor: float = 1
    """From the file's units to those of the label."""

    def draw(
        self, view: View, values: np.ndarray, samples: Iterable[np.ndarray] = (), lines: bool = True
    ) -> None:
        """Shades a panel, with its own title and colour bar. The `samples` share in setting the scale."""
        values = self.factor * values
        scale = self.scale([self.factor * sample for sample in samples] or [values])
        add_colour_bar(view.shade(values, scale), view.axes, aspect=20)
        if lines:
            view.contour(values, scale, width=0.25)
        set_title(view.axes, self.label, values)

    def draw_series(self, views: list[View], fields: dict[str, np.ndarray], where: str = "") -> None:
        """One panel for each of the `fields`, by their titles, with one colour bar."""
        scale = self.scale([self.factor * values for values in fields.values()])
        for view, (title, values) in zip(views, fields.items(), strict=True):
            shading = view.shade(self.factor * values, scale)
            view.contour(self.factor * values, scale, width=0.2)
            set_title(view.axes, title, self.factor * values)
        add_colour_bar(shading, [view.axes for view in views], self.label + where)


def set_title(axes: Axes, label: str, values: np.ndarray) -> None:
    known = values[np.isfinite(values)]
    extremes = f"{known.min():z.4g} to {known.max():z.4g}" if known.size else "under the ground"
    axes.set_title(f"{label}\n{extremes}", fontsize=9)


def wind_scale(fields: Iterable[np.ndarray]) -> Scale:
    return linear_scale([np.zeros(1), *fields], scales.WIND_COLOURS)


def _wind_component_scale(fields: Iterable[np.ndarray]) -> Scale:
    """A weak wave in a strong wind would vanish on a scale about zero."""
    values = np.concatenate([field[np.isfinite(field)] for field in fields])
    is_uniform = values.size and np.ptp(values) < np.abs(values).min()
    return linear_scale([values], "viridis") if is_uniform else centred_scale([values])


def _humidity_scale(_fields: Iterable[np.ndarray]) -> Scale:
    return Scale(np.arange(0.0, 101, 10), scales.HUMIDITY_COLOURS, "both")


def _water_scale(fields: Iterable[np.ndarray]) -> Scale:
    """Air without any stays white."""
    values = list(fields)
    is_dry = not any(np.nan_to_num(field).any() for field in values)
    return linear_scale([np.arange(2.0)] if is_dry else values, scales.WATER_COLOURS)


_temperature_scale = partial(linear_scale, colours=scales.TEMPERATURE_COLOURS)

_QUANTITIES = {
    "u": Quantity("Wind u (m/s)", _wind_component_scale),
    "v": Quantity("Wind v (m/s)", _wind_component_scale),
    "w": Quantity("Vertical wind (m/s)"),
    "speed": Quantity("Wind speed (m/s)", wind_scale),
    "temperature": Quantity("Temperature (K)", _temperature_scale),
    "theta_perturbation": Quantity("Potential temperature perturbation (K)"),
    "exner_perturbation": Quantity("Exner pressure perturbation"),
    "relative_humidity": Quantity("Relative humidity (%)", _humidity_scale),
    "surface_pressure": Quantity("Surface pressure (hPa)", partial(linear_scale, colours="Spectral_r"), 0.01),
    "sea_level_pressure": Quantity(
        "Sea-level pressure (hPa)", partial(linear_scale, colours="Spectral_r"), 0.01
    ),
    "surface_u": Quantity("Wind u on the lowest level (m/s)", _wind_component_scale),
    "surface_temperature": Quantity("Temperature on the lowest level (K)", _temperature_scale),
    "precipitation_flux": Quantity("Precipitation (mm/day)", _water_scale, 86400),
    "eddy_wind_variance": Quantity("Eddy wind variance u′² + v′² (m²/s²)", wind_scale),
    "eddy_momentum_flux": Quantity("Eddy momentum flux u′v′ (m²/s²)"),
    "eddy_heat_flux": Quantity("Eddy heat flux v′T′ (K m/s)"),
    "eddy_temperature_variance": Quantity("Eddy temperature variance T′² (K²)", wind_scale),
}


def quantity(name: str) -> Quantity:
    return _QUANTITIES[name]


def departure(run: Run, name: str) -> tuple[Quantity, np.ndarray]:
    """How to show a variable on heights, and what to subtract on each level.

    That is the initial horizontal median, if it is so large that it would hide the waves or the storm.
    """
    if run.level_name == "z" and name in ("theta_perturbation", "exner_perturbation", "u", "v"):
        initial = np.ma.masked_invalid(run.field(name, 0)).reshape(run.levels.size, -1)
        profile = np.ma.median(initial, axis=1).filled(0)
        is_wind_on_sphere = run.on_sphere and name in ("u", "v")
        if abs(profile).max() > abs(initial).max() / 4 and not is_wind_on_sphere:
            symbol = {"theta_perturbation": "θ′ (K)", "exner_perturbation": "Π′"}.get(name, f"{name} (m/s)")
            return Quantity(f"{symbol} less its initial profile"), profile
    return quantity(name), np.zeros(run.levels.size)


def tracer_quantity(name: str, is_moist: bool) -> Quantity:
    water = {"vapour": "Water vapour", "cloud": "Cloud water", "rain": "Rain water"}
    if is_moist and name in water:
        return Quantity(f"{water[name]} (g/kg)", _water_scale, 1000)
    return Quantity(literal(name), partial(linear_scale, colours=scales.TRACER_COLOURS))
