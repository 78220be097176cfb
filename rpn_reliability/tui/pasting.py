"""Decides whether a paste is keys, a listing or a table.

Entered as keys, a listing's step numbers would be recorded as digits, and a column of numbers
would only be pushed through the stack.
"""

import re
from contextlib import suppress
from itertools import pairwise

from rpn_reliability.errors import InputError
from rpn_reliability.formats.listing.numbering import split_number, without_rules
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.formats.program import Program
from rpn_reliability.machine.instructions import step_names
from rpn_reliability.machine.keyboard.keys import Control, GoToStep
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.operations import LEVELS
from rpn_reliability.text import lines_of
from rpn_reliability.tui.session.workspace import Workspace

_NUMBER = re.compile(r"[-+−]?[.,]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?")
_LINES_LOOKED_AT = 200
_LEAST_SHARE_OF_ROWS = 0.8
_WARNINGS_IN_FULL = 2


def _is_numbers(line: str) -> bool:
    return all(map(_NUMBER.fullmatch, line.replace(";", " ").split()))


def _is_row(line: str) -> bool:
    """Whether a line could be a row of a table, and cannot be meant as keys that act."""
    if _is_numbers(line):
        return True
    try:
        read_keys(line)
    except InputError:
        return line[0] not in ":@" and any(map(str.isdigit, line))
    return "\t" in line


def _as_table(text: str) -> str | None:
    """The paste as a table's text, or None if it is keys."""
    lines = [line.strip() for line in lines_of(text) if line.strip()]
    if len(lines) == 1 and _is_numbers(lines[0]):
        cells = re.split(r",?\s+|;", lines[0])
        return "\n".join(cells) if len(cells) > len(LEVELS) else None
    # The first line may be a header, and a header such as "x y" may look like keys.
    below = lines[1:][-_LINES_LOOKED_AT:]
    if not below or lines[0].startswith(":") or not _is_row(below[-1]):
        return None
    if len(below) == 1:
        # A second line that is neither numbers nor cells is likelier a mistyped line of keys.
        has_cells = re.search("[\t,;]", below[0])
        return text if has_cells or _is_numbers(below[0]) else None
    rows = [line for line in below if _is_row(line)]
    return text if len(rows) > _LEAST_SHARE_OF_ROWS * len(below) else None


def offer_table(workspace: Workspace, text: str) -> bool:
    """If the paste is a table, ask what to do with it. Tell whether it was one."""
    if workspace.state.editing:
        return False
    table = _as_table(text)
    if table is None:
        return False
    workspace.notes.clear()
    workspace.pages.close()
    workspace.tables.offer_pasted(table)
    return True


def _has_step_numbers(text: str, editing: bool) -> bool:
    """Whether most lines start with numbers that count up, and have more after them."""
    lines = [without_rules(line.strip()) for line in lines_of(text) if line.strip()]
    rows = [split_number(0, line) for line in lines]
    numbers = [row.number for row in rows if row.number is not None and row.body.words]
    steps_of_one = sum(later == earlier + 1 for earlier, later in pairwise(numbers))
    counts_up = steps_of_one > 0 and steps_of_one >= len(numbers) / 2
    # In RUN mode, 1 A and 2 A are ordinary keys, so only 001 and 002 tell of a listing.
    is_padded = any(line.startswith("00") for line in lines)
    return counts_up and (editing or is_padded)


def _has_editing_keys(text: str) -> bool:
    """Whether some line is a command, or has a key such as RUN or DEL that is no step."""
    for line in lines_of(text):
        if line.startswith(":"):
            return True
        with suppress(InputError):
            for word in read_keys(line):
                if any(isinstance(key, Control | GoToStep) for key in word.keys):
                    return True
    return False


def _first_of(warnings: list[str], kind: str) -> list[str]:
    if len(warnings) < 2:
        return [f"In the pasted listing, {warning}" for warning in warnings]
    return [f"The pasted listing has {len(warnings)} {kind}. The first: {warnings[0]}"]


def _summary(program: Program) -> list[str]:
    """At most three notes. A scan's many guesses must not bury a graver warning, or the steps."""
    warnings = program.warnings
    if len(warnings) <= _WARNINGS_IN_FULL:
        return [f"In the pasted listing, {warning}" for warning in warnings]
    guesses = list(map(str, program.repairs))
    graver = [warning for warning in warnings if warning not in guesses]
    notes = _first_of(graver, "warnings") + _first_of(guesses, "guesses")
    advice = "save the listing in a file and run rpn67 transcribe FILE"
    return [*notes, f"To see all {len(warnings)}, {advice}."]


def listing_as_keys(workspace: Workspace, text: str) -> str | None:
    """A pasted listing's steps as one line of keys, or None if the paste is only keys.

    A listing that cannot be read, or a numbered one that comes in RUN mode, raises an InputError.
    """
    editing = workspace.state.editing
    is_numbered = _has_step_numbers(text, editing)
    if is_numbered and not editing:
        raise InputError("that is a numbered listing: type PRGM, and paste it again")
    if not editing or len(lines_of(text.strip())) < 2:
        return None
    if not is_numbered and _has_editing_keys(text):
        return None
    try:
        program = read_listing(text)
    except InputError as error:
        raise InputError(f"the pasted listing was not entered: {error}") from None
    for note in _summary(program):
        workspace.notes.announce(note)
    # In brackets, a digit is one step and gets no ENTER.
    return " ".join(f"[{name}]" for name in step_names(program.steps))
