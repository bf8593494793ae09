"""The lines that the pictures of errors share."""

from matplotlib.lines import Line2D

STYLES = {"rms": (".-", "RMS error"), "persistence_rms": ("x--", "of persistence"), "bias": ("+:", "bias")}
"""The markers tell them apart where there is only one lead."""


def style_keys(colour: str) -> list[Line2D]:
    return [
        Line2D([], [], color=colour, marker=style[0], linestyle=style[1:], label=label)
        for style, label in STYLES.values()
    ]
