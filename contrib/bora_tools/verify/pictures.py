"""The lines that the pictures of errors share."""

from matplotlib.lines import Line2D

STYLES = {"rms": ("-", "RMS error"), "persistence_rms": ("--", "of persistence"), "bias": (":", "bias")}


def style_keys(colour: str) -> list[Line2D]:
    return [Line2D([], [], color=colour, linestyle=style, label=label) for style, label in STYLES.values()]
