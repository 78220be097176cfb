"""`:edit`: the listing in the user's own editor."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.files import read_text, reason, write_files
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.reading import MOST_MEGABYTES, read_program
from rpn_reliability.shell import split_words
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.wording import counted


def _command_of(editor: str) -> list[str]:
    """A path with blanks needs no quotes. On Windows, `code` must be found as `code.cmd`."""
    if found := shutil.which(editor):
        return [found]
    program, *options = split_words(editor)
    return [shutil.which(program) or program, *options]


def _run_editor(path: Path) -> None:
    default = "notepad" if os.name == "nt" else "vi"
    editor = os.environ.get("VISUAL") or os.environ.get("EDITOR") or default
    try:
        status = subprocess.run([*_command_of(editor), str(path)], check=False).returncode
    except (OSError, ValueError) as error:
        why = reason(error) if isinstance(error, OSError) else error
        advice = "name another in the environment variable VISUAL"
        raise InputError(f"cannot start the editor {quoted(editor)}: {why}; {advice}") from None
    if status:
        raise InputError(f"the editor ended with status {status}")


def _read_draft(path: Path) -> Program:
    """A draft with only comments left clears the program, though no other listing may be empty."""
    lines = read_text(path, MOST_MEGABYTES).splitlines()
    has_steps = any(line.partition("#")[0].strip() for line in lines)
    return read_program(path) if has_steps else Program(b"")


class _Draft(NamedTuple):
    path: Path
    listing: bytes
    """What the file held before it was edited."""


class Editor:
    """A draft that cannot be loaded stays on disk, and the next `:edit` goes back to it."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._draft: _Draft | None = None

    def _open_draft(self) -> _Draft:
        listing = write_listing(self.workspace.calculator.program_to_save).encode()
        if self._draft and self._draft.listing == listing and self._draft.path.exists():
            return self._draft
        handle, name = tempfile.mkstemp(prefix="rpn67-", suffix=".txt")
        os.close(handle)
        write_files({Path(name): listing}, overwrite=True)
        self._draft = _Draft(Path(name), listing)
        return self._draft

    def _load(self, program: Program) -> None:
        workspace = self.workspace
        before = workspace.remember()
        workspace.calculator.replace_program(program)
        workspace.history.record(":edit", before)
        steps = counted(len(program.steps), "step")
        advice = ":save keeps it in a file" if program.steps else ":undo brings it back"
        workspace.say(f"The program now has {steps}. {advice}.")
        for warning in program.warnings:
            workspace.warn(warning)

    def edit(self) -> None:
        """Load the listing if it comes back changed. One that cannot be read gives a warning."""
        workspace = self.workspace
        try:
            path, listing = self._open_draft()
            _run_editor(path)
            if path.read_bytes() == listing:
                workspace.say("The listing is unchanged.")
            else:
                self._load(_read_draft(path))
            path.unlink()
        except OSError as error:
            workspace.warn(f"cannot edit: {reason(error)}")
        except InputError as error:
            workspace.warn(f"{error}. The program is unchanged; :edit goes back to your draft.")
