"""Keeps the saved state on disk, and never overwrites a file that it could not read."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from rpn_reliability.errors import InputError
from rpn_reliability.files import read_bytes, reason, unused_name, write_files
from rpn_reliability.tui import statefile
from rpn_reliability.tui.memory import Memory

_MOST_MEGABYTES = 50


def home() -> Path:
    if chosen := os.environ.get("RPN67_HOME"):
        return Path(chosen)
    from platformdirs import user_state_path

    return user_state_path("rpn67", appauthor=False)


class Store:
    """Each save replaces the file in one move, so of two open calculators the later one wins."""

    def __init__(self, folder: Path, warn: Callable[[str], None]) -> None:
        self.path = folder / "state.json"
        self._warn = warn
        self._seen: tuple[int, int] | None = None
        self._failing = False

    def _stamp(self) -> tuple[int, int] | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_ino

    def load(self) -> tuple[Memory, list[str]] | None:
        stamp = self._stamp()
        if stamp is None:
            return None
        try:
            loaded = statefile.decode(read_bytes(self.path, _MOST_MEGABYTES))
        except InputError as error:
            self._set_aside(error)
            return None
        self._seen = stamp
        return loaded

    def _set_aside(self, error: InputError) -> None:
        kind = "newer" if isinstance(error, statefile.NewerFormatError) else "damaged"
        aside = unused_name(self.path.with_name(f"state-{kind}.json"))
        try:
            self.path.rename(aside)
        except OSError as failure:
            self._fail(f"{self.path} {error}, and cannot be set aside: {reason(failure)}")
        else:
            self._warn(f"The saved state {error}. It was set aside as {aside}")

    def _fail(self, why: str) -> None:
        if not self._failing:
            self._warn(f"The state is not being saved: {why}")
        self._failing = True

    def save(self, memory: Memory, history: Sequence[str]) -> None:
        if self._stamp() not in (None, self._seen) and not self.load() and self._stamp():
            return
        try:
            write_files({self.path: statefile.encode(memory, history)}, overwrite=True)
        except InputError as error:
            self._fail(str(error))
        else:
            self._seen, self._failing = self._stamp(), False
