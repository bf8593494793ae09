"""Draws one chart at many times. Its axes, coasts and keys are drawn once, and laid over each frame."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from bora_tools.figures import literal, rendered
from bora_tools.plot.scene import run_label, valid_label
from bora_tools.results import Run

_DOTS_PER_INCH = 100
HEADING_HEIGHT = 0.65
"""In inches, as are all places on a film."""


class Sheet(Figure):
    """A figure under a heading, with no automatic layout, so that nothing moves between frames."""

    def __init__(self, title: str, run: Run, size: tuple[float, float]) -> None:
        super().__init__(figsize=size, dpi=_DOTS_PER_INCH)
        FigureCanvasAgg(self)
        self.write_heading(title, 0, "left")
        self.write_heading(run_label(run), 1, "left")

    def write_heading(self, text: str, line: int, side: str) -> None:
        width, height = self.get_size_inches()
        room = 70 if line == 0 and side == "left" else 90
        self.text(
            0.15 if side == "left" else width - 0.15,
            height - 0.27 - 0.23 * line,
            literal(text if len(text) <= room else text[: room - 1] + "…"),
            transform=self.dpi_scale_trans,
            ha=side,
            **({"size": 9.5} if line else {"size": 11, "weight": "bold"}),
        )

    def share(self, left: float, bottom: float, width: float, height: float) -> tuple[float, ...]:
        """A rectangle in inches, as add_axes takes it."""
        return tuple(np.array([left, bottom, width, height]) / np.tile(self.get_size_inches(), 2))


@dataclass(frozen=True)
class Film:
    sheet: Sheet
    draw: Callable[[float], str]
    """Adds to the sheet what belongs to a time in seconds, and returns a remark for the heading."""
    draw_backdrop: Callable[[], None] = lambda: None
    """Adds what lies under every frame."""

    def frames(self, run: Run, times: Iterable[float]) -> Iterator[Image.Image]:
        sheet = self.sheet
        sheet.patch.set_visible(False)
        for axes in sheet.axes:
            axes.patch.set_facecolor("none")
            axes.set_autoscale_on(False)
        overlay = rendered(sheet)
        lasting = set(self._artists())
        self.draw_backdrop()
        backdrop = self._develop(255, lasting).copy()
        for time in times:
            sheet.write_heading(self.draw(time), 1, "right")
            sheet.write_heading(valid_label(run, time), 0, "right")
            frame = Image.fromarray(self._develop(backdrop, lasting)).convert("RGB")
            frame.paste(overlay, mask=overlay)
            yield _with_palette(frame)

    def _develop(self, background: np.ndarray | int, lasting: set[Artist]) -> np.ndarray:
        """Paints on the background all that is new on the sheet, and takes it off the sheet."""
        pixels = np.asarray(self.sheet.canvas.buffer_rgba())
        pixels[...] = background
        passing = [artist for artist in self._artists() if artist not in lasting]
        for artist in sorted(passing, key=Artist.get_zorder):
            self.sheet.draw_artist(artist)
        for artist in passing:
            if artist.figure:  # Contours take their labels with them.
                artist.remove()
        return pixels

    def _artists(self) -> list[Artist]:
        return [*self.sheet.texts, *(artist for axes in self.sheet.axes for artist in axes.get_children())]


def _with_palette(image: Image.Image) -> Image.Image:
    """That makes the file much smaller. Pillow's quick choice of colours would merge neighbouring bands."""
    sample = image.resize((image.width // 3, image.height // 3), Image.Resampling.NEAREST)
    commonest = sorted(sample.getcolors(sample.width * sample.height) or [], reverse=True)
    spread = list(product((0, 64, 128, 192, 255), repeat=3))
    # Pillow looks colours up coarsely, and would take a near-white for the paper's white.
    colours = [*spread, *(colour for _, colour in commonest if min(colour) < 247)][:256]
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.array(colours, np.uint8).tobytes())
    return image.quantize(palette=palette, dither=Image.Dither.NONE)
