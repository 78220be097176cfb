"""What the user prefers, kept apart from the calculator so that `--fresh` and `:undo` leave it."""

import json
from enum import Enum

from rpn_reliability.errors import InputError
from rpn_reliability.files import read_text, write_files
from rpn_reliability.tui.session.notes import Notes
from rpn_reliability.tui.session.state_store import home

_FILE = "settings.json"


class Speed(Enum):
    NORMAL = "programs run at full speed, and each printed value shows for a moment"
    FAST = "programs run at full speed, and printed values only go to the tape"
    REAL = "programs run at about the original's pace"


class Settings:
    def __init__(self, notes: Notes) -> None:
        self._notes = notes
        self.speed = Speed.NORMAL
        self.instant = False

    def set_speed(self, speed: Speed) -> None:
        self.speed = speed

    def load(self) -> None:
        """Read whether instant mode was on. With a missing or damaged file, it stays off."""
        try:
            settings = json.loads(read_text(home() / _FILE, 1))
        except (InputError, ValueError, RecursionError):
            return
        self.instant = isinstance(settings, dict) and settings.get("instant") is True

    def set_instant_keys(self, on: bool) -> None:
        """Turn instant mode on or off, for later starts too, and say how it works."""
        self.instant = on
        if on:
            self._notes.say(
                "Each keystroke is now a calculator key. ? lists them, and F9 goes back."
            )
        else:
            self._notes.say("Keys are now typed by name, a line at a time. F9 makes them instant.")
        try:
            write_files({home() / _FILE: json.dumps({"instant": on}).encode()}, overwrite=True)
        except InputError as error:
            self._notes.warn(f"The mode will not be kept: {error}")
