"""The scores against analyses as tables and pictures."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bora_tools.figures import new_figure
from bora_tools.verify.choices import Choices
from bora_tools.verify.outcome import Outcome, as_lines, as_text
from bora_tools.verify.pictures import STYLES, style_keys
from bora_tools.verify.quantities import FIELDS_ALOFT, SURFACE, label


def analysis_report(title: str, scores: pd.DataFrame, notes: set[str], choices: Choices) -> Outcome:
    is_field, is_surface = scores.quantity.isin(FIELDS_ALOFT), scores.quantity.isin(SURFACE)
    groups = {
        "verification": scores[is_field],
        "verification_aloft": scores[~is_field & ~is_surface],
        "verification_surface": scores[is_surface],
    }
    outcome = Outcome()
    for stem, group in groups.items():
        if group.empty:
            continue
        shown = group[group.level.isin(choices.shown(group.level))]
        idle = [] if group.level.any() else ["level"]
        outcome.text += as_text(shown.drop(columns=idle))
        outcome.tables[stem] = group.drop(columns=idle)
        outcome.pictures[stem] = partial(_picture, title, shown)
    outcome.text += as_lines(notes)
    return outcome


def _picture(title: str, scores: pd.DataFrame) -> Figure:
    """A row for each quantity, a column for each region, and a colour for each level."""
    quantities, regions = list(scores.quantity.unique()), list(scores.region.unique())
    colours = {level: f"C{i}" for i, level in enumerate(scores.level.unique())}
    size = (2.7 * len(regions) + 2, 2.1 * len(quantities) + 0.8)
    figure, panels = new_figure(title, size, len(quantities), len(regions), sharex=True, sharey="row")
    for index, panel in enumerate(panels):
        row, column = divmod(index, len(regions))
        own = scores[(scores.quantity == quantities[row]) & (scores.region == regions[column])]
        for level, colour in colours.items():
            line = own[own.level == level]
            for name, (style, _) in STYLES.items():
                panel.plot(line.lead_hours.to_numpy(), line[name].to_numpy(), style, color=colour)
        panel.grid()
        panel.set_title(regions[column] if row == 0 else "")
        panel.set_xlabel("lead (h)" if row == len(quantities) - 1 else "")
        panel.set_ylabel(label(quantities[row]) if column == 0 else "")
    keys = [
        Line2D([], [], color=colour, label=f"{level:g} hPa") for level, colour in colours.items() if level
    ]
    panels[len(regions) - 1].legend(handles=keys + style_keys("k"), loc="upper left", bbox_to_anchor=(1, 1))
    return figure
