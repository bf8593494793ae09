"""The scores as a table, a CSV file and a picture."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bora_tools import markdown
from bora_tools.constants import HOUR
from bora_tools.figures import new_figure
from bora_tools.verify.scores import UNITS, Score


def table(scores: Sequence[Score]) -> str:
    header = ["quantity", "hPa", "region", "lead (h)", "RMS", "bias", "persistence RMS", "its bias", "ratio"]
    rows = [
        [f"{s.quantity} ({UNITS[s.quantity]})", f"{s.level:g}", s.region, f"{s.lead / HOUR:g}"]
        + [f"{figure:.2f}".replace("nan", "-") for figure in _figures(s)]
        for s in scores
    ]
    return markdown.table(header, rows)


def csv(scores: Sequence[Score]) -> str:
    lines = ["quantity,level,region,lead_hours,rms,bias,persistence_rms,persistence_bias,ratio"]
    lines += [
        ",".join([s.quantity, f"{s.level:g}", s.region, *(f"{x:.6g}" for x in (s.lead / HOUR, *_figures(s)))])
        for s in scores
    ]
    return "\n".join(lines) + "\n"


def picture(title: str, scores: Sequence[Score]) -> Figure:
    """A row for each quantity, a column for each region, and a colour for each level."""
    quantities = list(dict.fromkeys(score.quantity for score in scores))
    regions = list(dict.fromkeys(score.region for score in scores))
    colours = {level: f"C{i}" for i, level in enumerate(dict.fromkeys(score.level for score in scores))}
    size = (2.7 * len(regions) + 2, 2.1 * len(quantities) + 0.8)
    figure, panels = new_figure(title, size, len(quantities), len(regions), sharex=True, sharey="row")
    styles = {"rms": ("-", "RMS error"), "persistence_rms": ("--", "of persistence"), "bias": (":", "bias")}
    for index, panel in enumerate(panels):
        row, column = divmod(index, len(regions))
        for level, colour in colours.items():
            key = (quantities[row], level, regions[column])
            line = [score for score in scores if (score.quantity, score.level, score.region) == key]
            for name, (style, _) in styles.items():
                values = [getattr(score, name) for score in line]
                panel.plot([score.lead / HOUR for score in line], values, style, color=colour, marker=".")
        panel.grid()
        panel.set_title(regions[column] if row == 0 else "")
        panel.set_xlabel("lead (h)" if row == len(quantities) - 1 else "")
        panel.set_ylabel(f"{quantities[row]} ({UNITS[quantities[row]]})" if column == 0 else "")
    keys = [Line2D([], [], color=colour, label=f"{level:g} hPa") for level, colour in colours.items()]
    keys += [Line2D([], [], color="k", linestyle=style, label=label) for style, label in styles.values()]
    panels[len(regions) - 1].legend(handles=keys, loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def _figures(score: Score) -> tuple[float, ...]:
    return score.rms, score.bias, score.persistence_rms, score.persistence_bias, score.ratio
