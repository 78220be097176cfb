"""Decides what a paste of several lines is. Entered as keys, a listing's step numbers would be
recorded as digits."""

from contextlib import suppress
from itertools import pairwise

from rpn_reliability.errors import InputError
from rpn_reliability.formats.listing.numbering import split_number, without_rules
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.machine.instructions import step_names
from rpn_reliability.machine.keyboard.keys import Control, GoToStep
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.text import lines_of
from rpn_reliability.tui.session.workspace import Workspace


def _has_step_numbers(text: str, editing: bool) -> bool:
    """Tell whether most lines start with numbers that count up, and have more after them."""
    lines = [without_rules(line.strip()) for line in lines_of(text) if line.strip()]
    rows = [split_number(0, line) for line in lines]
    numbers = [row.number for row in rows if row.number is not None and row.body.words]
    steps_of_one = sum(later == earlier + 1 for earlier, later in pairwise(numbers))
    # In RUN mode, 1 A and 2 A are ordinary keys, so only 001 and 002 tell of a listing.
    is_padded = any(line.startswith("00") for line in lines)
    return 2 * steps_of_one >= max(len(numbers), 2) and (editing or is_padded)


def _works_the_editor(text: str) -> bool:
    """Tell whether some line is a command, or has a key such as RUN or DEL that is no step."""
    for line in lines_of(text):
        with suppress(InputError):
            keys = (
                [] if line.startswith(":") else [k for word in read_keys(line) for k in word.keys]
            )
            if line.startswith(":") or any(isinstance(key, Control | GoToStep) for key in keys):
                return True
    return False


def listing_as_keys(workspace: Workspace, text: str) -> str | None:
    """Give a pasted listing's steps as one line of keys, or None if the paste is only keys.

    A listing that cannot be read, or a numbered one that comes in RUN mode, raises an InputError.
    """
    editing = workspace.state.editing
    is_numbered = _has_step_numbers(text, editing)
    if is_numbered and not editing:
        raise InputError("that is a numbered listing: type PRGM, and paste it again")
    if (
        not editing
        or len(lines_of(text.strip())) < 2
        or (not is_numbered and _works_the_editor(text))
    ):
        return None
    try:
        program = read_listing(text)
    except InputError as error:
        raise InputError(f"the pasted listing was not entered: {error}") from None
    for warning in program.warnings:
        workspace.announce(f"In the pasted listing, {warning}")
    # In brackets, a digit is one step and gets no ENTER.
    return " ".join(f"[{name}]" for name in step_names(program.steps))
