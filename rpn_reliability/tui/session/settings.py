"""What the user prefers, kept apart from the calculator so that `--fresh` and `:undo` leave it."""

import json

from rpn_reliability.errors import InputError
from rpn_reliability.files import read_text, write_files
from rpn_reliability.tui.session.state_store import home
from rpn_reliability.tui.session.workspace import Workspace

_FILE = "settings.json"


def wants_instant_keys() -> bool:
    """Tell whether instant mode was on last time. A missing or damaged file says no."""
    try:
        settings = json.loads(read_text(home() / _FILE, 1))
    except (InputError, ValueError, RecursionError):
        return False
    return isinstance(settings, dict) and settings.get("instant") is True


def set_instant_keys(workspace: Workspace, on: bool) -> None:
    """Turn instant mode on or off, for later starts too, and say how it works."""
    workspace.instant = on
    if on:
        workspace.say("Each keystroke is now a calculator key. ? lists them, and F9 goes back.")
    else:
        workspace.say("Keys are now typed by name, a line at a time. F9 makes them instant.")
    try:
        write_files({home() / _FILE: json.dumps({"instant": on}).encode()}, overwrite=True)
    except InputError as error:
        workspace.warn(f"The mode will not be kept: {error}")
