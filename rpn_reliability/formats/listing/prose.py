"""Tells the prose around a listing from its steps."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import pairwise

from rpn_reliability.formats.listing.lines import Line
from rpn_reliability.formats.listing.numbering import Row
from rpn_reliability.formats.listing.run_on import split_steps
from rpn_reliability.formats.listing.step_lines import StepLine
from rpn_reliability.formats.names import named
from rpn_reliability.machine.instructions import BY_NAME, Instruction
from rpn_reliability.machine.keyboard.spellings import takes_operand
from rpn_reliability.machine.keyboard.words import number_keys

_LONGEST_SLIP = 12
_EXAMPLE = re.compile(
    r"(?i)\W*(?:\w+ ){0,2}(?:(?:examples?|usage|(?:sample|test) (?:run|problem|case))\b|e\.g\."
    r"|(?:sample|test|check|try it)\W*$)"
)


def is_mistyped_step(body: StepLine) -> bool:
    """Whether a line that is no step is more likely a slip than a title."""
    text = " ".join(body.words)
    if not text or len(text) > _LONGEST_SLIP or text.endswith(":"):
        return False
    if len(body.words) <= 2 and takes_operand(body.words[0]):
        return True
    return bool(get_close_matches(text.lower(), map(str.lower, BY_NAME), n=1, cutoff=0.75))


def is_capitalised(body: StepLine) -> bool:
    """Whether the line starts with a word such as Mean, as headings and sentences do."""
    return re.match(r"[A-Z][a-z]+\b", body.code_text) is not None


def is_prose(body: StepLine) -> bool:
    """A sentence may start with the name of a step, as in "Enter two numbers"."""
    if _is_clear(body) or split_steps(body.code_text):
        return False
    if is_capitalised(body) and len(body.words) > 2:
        return True
    return body.text[0].isalpha() and not (body.starts_with_step or is_mistyped_step(body))


def is_ending(instruction: Instruction | None) -> bool:
    """Whether a program can end with it."""
    return instruction is not None and instruction.mnemonic in ("RTN", "R/S", "GTO")


def _ends_program(line: Line) -> bool:
    last_words = (named(" ".join(line.whole.words[-count:])) for count in (1, 2, 3))
    return any(map(is_ending, (line.whole.likely_step, line.row.body.likely_step, *last_words)))


def _is_step(line: Line, last_number: int | None) -> bool:
    """Whether a line is beyond doubt a step. A lone number may be the answer of an example."""
    whole, row = line
    if whole.is_confirmed or (len(whole.words) > 1 and whole.is_only_a_code):
        return True
    if row.number is None:
        steps = split_steps(whole.code_text)
        is_routine = bool(steps) and "LBL" in steps[0].upper()
        is_byte = len(whole.words) == 1 and whole.byte is not None
        return is_routine or is_byte or whole.bare_name() is not None
    if last_number is None or not row.body.words:
        return False
    return row.is_padded or (row.number > last_number and _is_clear(row.body))


def _is_clear(body: StepLine) -> bool:
    return body.is_confirmed or body.bare_name() is not None or body.is_only_a_code


def _may_be_step(line: Line) -> bool:
    whole, row = line
    return bool(
        whole.likely_step or row.body.likely_step or row.is_padded or split_steps(whole.code_text)
    )


def _may_go_on(line: Line, before: Row, has_loose_comments: bool) -> bool:
    """Whether the first line after a blank one may well be a step, if not a clear one."""
    whole, row = line
    is_written_alike = row.mark == before.mark and len(row.digits) >= len(before.digits)
    if before.number is not None and row.number == before.number + 1 and is_written_alike:
        return True
    if len(whole.words) == 1 and number_keys(whole.words[0]):
        return True
    if before.number is not None and not row.mark and whole.starts_with_code:
        return True
    loose = whole.bare_name(loose=True)
    if loose and not whole.words[0].istitle():
        return has_loose_comments or loose.instruction.mnemonic == "LBL"
    return not loose and is_mistyped_step(whole)


def _is_example(before: Line, first: Line, later: Sequence[Line]) -> bool:
    """Whether `first` brings in keys to press, which look like steps but are none of the program.

    Unless it says so, it must follow RTN or GTO, and what it brings in may not end as routines do.
    """
    last = before.row.number
    rows = [line.row for line in later if line.row.number is not None and _is_clear(line.row.body)]
    for line in later:
        if any(body.is_label or body.starts_with_label for body in (line.whole, line.row.body)):
            return False
    counted = {row.number for row in rows if len(row.digits) >= len(before.row.digits)}
    if last is not None:
        count_goes_on = last + 1 in counted and last + 2 in counted
        if count_goes_on or any(row.is_padded for row in rows):
            return False
    if _EXAMPLE.match(first.whole.code_text):
        return not _may_be_step(first)
    if not later or _ends_program(later[-1]) or (last is not None and last + 1 in counted):
        return False
    returns = _ends_program(before) and "R/S" not in before.whole.code_text.upper()
    brings_in = first.whole.text.endswith(":") or len(first.whole.words) > 2
    return returns and brings_in and is_prose(first.whole)


def start_of_prose(lines: Sequence[Line]) -> int | None:
    """Prose begins after a blank line that follows RTN, R/S or GTO, if no later line is a step.

    A worked example needs only the blank line or the ending, and may hold names of steps.
    """
    blanks_before = {line.row.line: line.row.line - n for n, line in enumerate(lines)}
    worded = [line for line in lines if line.whole.words]
    for n, (before, line) in enumerate(pairwise(worded), 1):
        has_gap = blanks_before[before.row.line] != blanks_before[line.row.line]
        has_ended, last_number = _ends_program(before), before.row.number
        if not (has_gap or has_ended) or _is_step(line, last_number):
            continue
        is_below_steps = n > 1 and _is_step(before, 0) and _may_be_step(worded[n - 2])
        is_announced = is_below_steps and _EXAMPLE.match(line.whole.code_text)
        if not (is_announced or (has_gap and has_ended)):
            continue
        has_steps = any(_is_step(later, last_number) for later in worded[n:])
        if has_steps and not _is_example(before, line, worded[n + 1 :]):
            continue
        above = worded[:n]
        has_loose_comments = any(each.whole.has_loose_comment for each in above)
        has_steps_above = any(map(_may_be_step, above))
        if has_steps_above and not _may_go_on(line, before.row, has_loose_comments):
            return line.row.line
    return None
