"""The folder of pictures, and its list of them, by which `bora --overwrite` knows what it may remove."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from bora_tools.errors import InputError
from bora_tools.files import replacing, write_text


class Gallery:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.manifest = folder / ".manifest"
        self.written: list[Path] = []

    def add_picture(self, name: str, figure: Figure) -> None:
        with self._writing(f"{name}.png") as draft:
            _image(figure).save(draft)

    def add_animation(self, name: str, frames: Iterable[Figure]) -> None:
        first, *others = (_image(frame).quantize(dither=Image.Dither.NONE) for frame in frames)
        milliseconds = min(500, max(80, 8000 // (len(others) + 1)))
        with self._writing(f"{name}.gif") as draft:
            first.save(draft, save_all=True, append_images=others, duration=milliseconds, loop=0)

    def add_text(self, file_name: str, text: str) -> None:
        with self._writing(file_name) as draft:
            draft.write_text(text, encoding="utf-8")

    @contextmanager
    def _writing(self, file_name: str) -> Iterator[Path]:
        path = self.folder / file_name
        listed = self.manifest.read_text(encoding="utf-8").splitlines() if self.manifest.is_file() else []
        if file_name not in listed:
            if os.path.lexists(path):
                raise InputError(f"'{path}' was not written by bora-plot and would be lost. Move it away.")
            self.folder.mkdir(parents=True, exist_ok=True)
            write_text(self.manifest, "".join(f"{name}\n" for name in [*listed, file_name]))
        with replacing(path) as draft:
            yield draft
        self.written.append(path)
        print(path, flush=True)


def _image(figure: Figure) -> Image.Image:
    """Draws once, where savefig would draw twice."""
    figure.canvas.draw()
    return Image.fromarray(np.asarray(figure.canvas.buffer_rgba())).convert("RGB")
