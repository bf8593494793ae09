"""Where a picture stands on the page. Each PNG file carries its own, so no list can go out of date."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from PIL import Image
from PIL.PngImagePlugin import PngInfo

_KEY = "Bora"


@dataclass(frozen=True)
class Caption:
    chart: str
    """Pictures with the same chart and group differ only in their time."""
    group: str = ""
    rank: int = 0
    """Orders the page."""
    time: float | None = None

    def as_png_text(self) -> PngInfo:
        text = PngInfo()
        text.add_text(_KEY, json.dumps(asdict(self)))
        return text

    @staticmethod
    def of(path: Path) -> "Caption":
        """A picture that has none goes by its file's name."""
        with Image.open(path) as image:
            text = image.info.get(_KEY)
        if text:
            return Caption(**json.loads(text))
        return Caption(f"{path.stem} (animated)" if path.suffix == ".gif" else path.stem)
