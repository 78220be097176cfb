"""Writes a program that is in no file to the user's folder, before something replaces it."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from rpn_reliability.cards.library.own_folder import user_folder
from rpn_reliability.errors import InputError
from rpn_reliability.files import read_text, unused_name, write_files
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import DIRECTIVE, Program
from rpn_reliability.machine.instructions import used_steps
from rpn_reliability.text import lines_of, slug
from rpn_reliability.tui.session.history import SessionSnapshot


def programs_folder() -> Path:
    return user_folder("programs")


def _steps_and_comments(listing: str) -> str:
    """The listing without its title and modes, which may change while the program does not."""
    lines = filter(None, lines_of(listing))
    return "\n".join(line for line in lines if not DIRECTIVE.fullmatch(line.removeprefix("# ")))


def _content(program: Program) -> str:
    return _steps_and_comments(write_listing(program))


def same_program(first: Program, second: Program) -> bool:
    """Whether two programs have the same steps and comments."""
    return _content(first) == _content(second)


def _earlier_copy(folder: Path, program: Program) -> Path | None:
    content = _content(program)
    with suppress(OSError):
        for path in sorted(filter(os.path.isfile, folder.glob("*.txt"))):
            with suppress(InputError):
                if _steps_and_comments(read_text(path, 1)) == content:
                    return path
    return None


def _file_name(snapshot: SessionSnapshot) -> str:
    name = slug(snapshot.card.name) if snapshot.card else ""
    if name in ("", "program"):
        return "program.txt"
    return f"{name.partition('-edited')[0]}-edited.txt"


class Backups:
    """Knows which programs came from a file or went into one, and writes the others on request."""

    def __init__(self, announce: Callable[[str], None]) -> None:
        self.messages: list[str] = []
        """Where each program went."""
        self._announce = announce
        self._in_files: set[str] = set()

    def note_in_file(self, program: Program) -> None:
        self._in_files.add(_content(program))

    def is_in_file(self, program: Program) -> bool:
        """Whether the program was read from a file or saved by the user."""
        return _content(program) in self._in_files

    def keep(
        self, snapshot: SessionSnapshot, whose: str = "Your program", repeat: bool = True
    ) -> None:
        """Write the snapshot's program unless it is in a file, and say where it is.

        `whose` begins the message, which without `repeat` is given only once. An InputError means
        that the program could not be written.
        """
        program = snapshot.program_to_save
        if not used_steps(program.steps) or snapshot.program_in_file or self.is_in_file(program):
            return
        folder = programs_folder()
        path = _earlier_copy(folder, program)
        if path is None:
            path = unused_name(folder / _file_name(snapshot))
            write_files({path: write_listing(program).encode()}, overwrite=False)
        message = f"{whose} is kept in a file. To get it back, type :load {os.path.abspath(path)}"
        if repeat or message not in self.messages:
            self.messages.append(message)
            self._announce(message)
