"""What a command is given."""

from pathlib import Path
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.shell import expanded_name
from rpn_reliability.tui.session.workspace import Workspace


class Call(NamedTuple):
    workspace: Workspace
    argument: str
    forced: bool
    """Whether the command's name ended in an exclamation mark."""

    def path(self, text: str | None = None) -> Path:
        """The file that `text`, or else the argument, names: without quotes, with `~` expanded."""
        name = (self.argument if text is None else text).strip("'\"")
        if name in ("", "-"):
            raise InputError("type the name of a file after the command")
        return Path(expanded_name(name))

    def switched(self, name: str, is_on: bool) -> bool:
        """The new value of a setting that `is_on` now. Without an on or off, it is toggled."""
        wanted = self.argument.lower()
        if wanted not in ("", "on", "off"):
            raise InputError(f"type {name}, {name} on or {name} off, not {quoted(self.argument)}")
        if not wanted:
            return not is_on
        return wanted == "on"
