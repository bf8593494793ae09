"""The folder of pictures, and its list of them, by which `bora --overwrite` knows what it may remove."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

from bora_tools.errors import InputError
from bora_tools.figures import rendered
from bora_tools.files import replacing, write_text
from bora_tools.plot.caption import Caption


class Gallery:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.manifest = folder / ".manifest"
        self.written: list[Path] = []

    def add_picture(self, name: str, figure: Figure, caption: Caption | None = None) -> None:
        with self._writing(f"{name}.png") as draft:
            rendered(figure).convert("RGB").save(draft, pnginfo=caption and caption.as_png_text())
        print(self.written[-1], flush=True)

    def add_frames(self, name: str, frames: Iterable[tuple[str, Image.Image, Caption]]) -> None:
        """One chart at many times. Each frame comes with the end of its file's name."""
        count = 0
        for tag, image, caption in frames:
            with self._writing(f"{name}{tag}.png") as draft:
                image.save(draft, pnginfo=caption.as_png_text(), compress_level=3)
            count += 1
        if count:
            print(
                f"{self.folder / name}-*.png ({count} times)" if count > 1 else self.written[-1], flush=True
            )

    def add_animation(self, name: str, frames: Iterable[Image.Image]) -> None:
        first, *others = (frame.convert("RGB").quantize(dither=Image.Dither.NONE) for frame in frames)
        milliseconds = min(500, max(80, 8000 // (len(others) + 1)))
        with self._writing(f"{name}.gif") as draft:
            first.save(draft, save_all=True, append_images=others, duration=milliseconds, loop=0)
        print(self.written[-1], flush=True)

    def add_text(self, file_name: str, text: str) -> None:
        with self._writing(file_name) as draft:
            draft.write_text(text, encoding="utf-8")
        print(self.written[-1], flush=True)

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
