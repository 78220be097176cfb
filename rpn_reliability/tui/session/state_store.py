"""Keeps the saved state on disk, and never overwrites a file that it could not read."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from filelock import BaseFileLock, FileLock, Timeout

from rpn_reliability.errors import InputError
from rpn_reliability.files import read_bytes, reason, unused_name, write_files
from rpn_reliability.tui.session import state_file
from rpn_reliability.tui.session.history import SessionSnapshot

_MOST_MEGABYTES = 100
_SMALL_FILE = 100_000


class _Stamp(NamedTuple):
    """It changes whenever the file is written or replaced."""

    modified_ns: int
    inode: int


def home() -> Path:
    if chosen := os.environ.get("RPN67_HOME"):
        return Path(chosen)
    from platformdirs import user_state_path

    return user_state_path("rpn67", appauthor=False)


def read_state(path: Path) -> tuple[SessionSnapshot, list[str]]:
    return state_file.decode(read_bytes(path, _MOST_MEGABYTES))


def _lock_if_free(path: Path) -> BaseFileLock | None:
    """Take the operating system's lock, which is freed even if the process is killed."""
    lock = FileLock(path, thread_local=False, blocking=False, fallback_to_soft=False)
    try:
        lock.acquire()
    except Timeout:
        return None
    return lock


class StateStore:
    """A save replaces the file in one move, or adds a line to a long one.

    A state that is not this store's own goes to `before_replacing` first, which may raise an
    InputError to leave it in place.
    """

    def __init__(
        self,
        folder: Path,
        warn: Callable[[str], None],
        before_replacing: Callable[[SessionSnapshot], None] = lambda _: None,
    ) -> None:
        self.path = self.first_path = folder / "state.json"
        self._lock: BaseFileLock | None = None
        self.failing = False
        self._warn, self._before_replacing = warn, before_replacing
        self._saved: SessionSnapshot | None = None
        """What this store last wrote."""
        self._room_for_updates = 0
        """How many bytes may be added before the file is written whole again."""
        self._own_stamp: _Stamp | None = None

    def claim(self) -> None:
        """Move to the first state file that no open window holds, if the folder can be written."""
        # Where the file system has no locks, every window takes the first file.
        with suppress(OSError, NotImplementedError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            for number in count(2):
                if lock := _lock_if_free(self.path.with_suffix(".lock")):
                    self._lock = lock
                    return
                self.path = self.path.with_stem(f"state-window-{number}")

    def release(self) -> None:
        if self._lock is not None:
            self._lock.release()
            self._lock = None

    def later_states(self) -> list[Path]:
        """The files that other windows have saved later than this store's file."""
        stamp = self._stamp()
        since = stamp.modified_ns if stamp else 0
        with suppress(OSError):
            others = sorted(self.path.parent.glob("state-window-*.json"))
            return [path for path in others if path.stat().st_mtime_ns > since]
        return []

    @property
    def is_ours(self) -> bool:
        """Whether there is no file, or it is the one that this store last wrote or adopted."""
        return self._stamp() in (None, self._own_stamp)

    def _stamp(self) -> _Stamp | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return _Stamp(status.st_mtime_ns, status.st_ino)

    def load(self, adopt: bool = True) -> tuple[SessionSnapshot, list[str]] | None:
        """The snapshot and input history. With `adopt`, the file counts as our own."""
        stamp = self._stamp()
        if stamp is None:
            return None
        try:
            loaded = read_state(self.path)
        except InputError as error:
            self._set_aside(error)
            return None
        if adopt:
            self._own_stamp = stamp
        return loaded

    def warn_if_unreachable(self) -> None:
        """Warn if something other than its absence keeps the file from being looked at."""
        try:
            self.path.stat()
        except FileNotFoundError:
            pass
        except OSError as error:
            self._warn(f"The saved state {self.path} cannot be read: {reason(error)}")

    def _set_aside(self, error: InputError) -> None:
        kind = "newer" if isinstance(error, state_file.NewerFormatError) else "damaged"
        aside = unused_name(self.path.with_name(f"state-{kind}.json"))
        try:
            self.path.rename(aside)
        except OSError as failure:
            self._fail(f"{self.path} {error}, and cannot be set aside: {reason(failure)}")
        else:
            self._warn(f"The saved state {error}. It was set aside as {aside}")

    def _fail(self, why: str) -> None:
        if not self.failing:
            self._warn(f"The state is not being saved: {why}")
        self.failing = True

    def _add_update(self, snapshot: SessionSnapshot, history: Sequence[str]) -> bool:
        """Add to a long file, so that a line takes no longer to save as the problem grows."""
        stamp = self._stamp()
        is_as_we_left_it = stamp is not None and stamp == self._own_stamp
        if self._saved is None or not self._room_for_updates or not is_as_we_left_it:
            return False
        update = state_file.encode_update(snapshot, history, self._saved)
        if len(update) > self._room_for_updates:
            return False
        try:
            with self.path.open("ab") as file:
                file.write(update)
                file.flush()
                os.fsync(file.fileno())
        except OSError:
            # The file may end in half a line, so the next save must write it whole.
            self._own_stamp = self._stamp()
            self._room_for_updates = 0
            return False
        self._room_for_updates -= len(update)
        return True

    def save(self, snapshot: SessionSnapshot, history: Sequence[str]) -> bool:
        """Write the snapshot and input history, and return whether that succeeded."""
        try:
            if not self.is_ours:
                if loaded := self.load(adopt=False):
                    replaced, _ = loaded
                    self._before_replacing(replaced)
                elif self._stamp():
                    return False  # The file could neither be read nor set aside.
            if not self._add_update(snapshot, history):
                data = state_file.encode(snapshot, history)
                write_files({self.path: data}, overwrite=True)
                self._room_for_updates = len(data) if len(data) > _SMALL_FILE else 0
        except InputError as error:
            self._fail(str(error))
            return False
        self._own_stamp = self._stamp()
        self._saved = snapshot
        self.failing = False
        return True
