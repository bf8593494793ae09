"""The look that all pictures share."""

import re
import warnings

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from PIL import Image

# A name in another script takes its letters from these fonts. Without them it has boxes, but is still drawn.
_FALLBACK_FONTS = {"Noto Sans CJK JP", "Droid Sans Fallback", "WenQuanYi Zen Hei"}
warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from")

matplotlib.rcParams.update(
    {
        "figure.dpi": 120,
        "font.family": ["sans-serif", *sorted(_FALLBACK_FONTS & {font.name for font in fontManager.ttflist})],
        "font.size": 9,
        "axes.titlesize": 10,
        "axes.linewidth": 0.6,
        "axes.formatter.limits": (-3, 6),
        "axes.formatter.useoffset": False,
        "grid.linewidth": 0.4,
        "grid.alpha": 0.5,
        "lines.linewidth": 1.3,
        "legend.edgecolor": "none",
    }
)


def literal(text: str) -> str:
    """Keeps matplotlib from reading a user's text as mathematics, or as a label to hide."""
    return re.sub(r"^_", " _", text.replace("$", r"\$"))


def new_figure(
    title: str, size: tuple[float, float], rows: int = 1, columns: int = 1, **options: object
) -> tuple[Figure, np.ndarray]:
    """A figure of `size` inches, and its panels in reading order."""
    figure = Figure(figsize=size, layout="compressed")
    FigureCanvasAgg(figure)
    figure.suptitle(literal(title), fontweight="bold", fontsize=11)
    return figure, figure.subplots(rows, columns, squeeze=False, **options).ravel()


def new_panels(title: str, count: int, columns: int, size: tuple[float, float]) -> tuple[Figure, np.ndarray]:
    """A figure with just `count` panels, each of `size` inches."""
    columns = min(columns, count)
    rows = -(-count // columns)
    figure, panels = new_figure(title, (size[0] * columns + 0.8, size[1] * rows + 0.5), rows, columns)
    for unused in panels[count:]:
        unused.remove()
    return figure, panels[:count]


def rendered(figure: Figure) -> Image.Image:
    """Draws once, where savefig would draw twice."""
    figure.canvas.draw()
    return Image.fromarray(np.array(figure.canvas.buffer_rgba()))
