"""Starts a tool, and turns its failures into a message and an exit status like those of bora."""

import importlib
import sys
from pathlib import Path
from typing import NoReturn

from bora_tools.errors import ToolError
from bora_tools.installation import add_fetched_libraries


def launch(module: str) -> NoReturn:
    """Calls the `main` of a module. That is imported only here, so that a missing library gets a message."""
    add_fetched_libraries()
    try:
        sys.exit(importlib.import_module(module).main(sys.argv[1:]))
    except ToolError as error:
        message, status = str(error), error.status
    except ModuleNotFoundError as error:
        package = f"python3-{str(error.name).partition('.')[0].lower()}"
        message, status = f"{error}. Install it for {sys.executable}; on Debian: apt install {package}", 1
    except OSError as error:
        message, status = str(error), 1
    except KeyboardInterrupt:
        message, status = "Interrupted.", 1
    print(f"{Path(sys.argv[0]).name}: {message}", file=sys.stderr)
    sys.exit(status)
