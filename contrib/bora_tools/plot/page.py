"""The page that shows all the pictures in a gallery's folder. It works from the disk."""

import json
import os
import sys
from importlib import resources
from typing import Any
from urllib.parse import quote

from bora_tools.errors import InputError
from bora_tools.plot.caption import Caption
from bora_tools.plot.gallery import Gallery
from bora_tools.plot.scene import run_label, valid_label
from bora_tools.results import Run

FILE_NAME = "index.html"


def write(gallery: Gallery, run: Run) -> None:
    contents = json.dumps({"title": run_label(run), "charts": _charts(gallery, run)})
    template = resources.files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    try:
        # Without a "<", no name can end the script element that holds it.
        gallery.add_text(FILE_NAME, template.replace("@CONTENTS@", contents.replace("<", r"\u003c")))
    except InputError as error:
        print(f"Leaving out the page: {error}", file=sys.stderr)


def _charts(gallery: Gallery, run: Run) -> list[dict[str, Any]]:
    pictures = []
    for path in gallery.folder.glob("[!.]*"):
        if path.suffix in (".png", ".gif"):
            try:
                pictures.append((Caption.of(path), path))
            except (OSError, ValueError, TypeError):
                print(f"Leaving '{path}' off the page, since it cannot be read.", file=sys.stderr)
    # Of two pictures of one time, such as jet.png and jet-2days.png, the newer stays.
    pictures.sort(key=lambda picture: picture[1].stat().st_mtime)
    pictures.sort(key=lambda picture: (not picture[0].group, picture[0].rank, picture[0].chart))
    charts: dict[tuple[str, str], dict[float, dict[str, Any]]] = {}
    for caption, path in pictures:
        label = "" if caption.time is None else valid_label(run, caption.time)
        frame = {"file": quote(os.fsencode(path.name)), "time": caption.time, "label": label}
        charts.setdefault((caption.group, caption.chart), {})[caption.time or 0] = frame
    other = "More" if any(group for group, _ in charts) else "Pictures"
    return [
        {"group": group or other, "name": name, "frames": [frames[time] for time in sorted(frames)]}
        for (group, name), frames in charts.items()
    ]
