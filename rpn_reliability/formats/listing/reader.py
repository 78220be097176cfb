"""Reads text listings: plain, numbered, or with the key codes of either model."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.keycodes import MODELS, Choice
from rpn_reliability.formats.listing.layouts import vote
from rpn_reliability.formats.listing.numbering import (
    Row,
    in_one_column,
    is_numbered,
    split_number,
    without_rules,
)
from rpn_reliability.formats.listing.step_lines import NAMES_ONLY, Layout, StepLine
from rpn_reliability.formats.program import DIRECTIVE, Program, read_status
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.spellings import takes_operand
from rpn_reliability.machine.keyboard.words import number_keys
from rpn_reliability.text import lines_of

MOST_LINES = 2_000
MOST_CHARACTERS = 200_000
LONGEST_LINE = 2_000
_LONGEST_SLIP = 12
_MODEL = re.compile(r"\bHP-?([69]7)\b", re.IGNORECASE)
_NO_TITLE = re.compile(r"HP-?[69]7(/[69]7)?|Step\s.*|\*?LBL.*:", re.IGNORECASE)
_FENCE = re.compile(r"`{3}\w*|\[/?(code|pre)\]|[-=_*~:\s]{4,}", re.IGNORECASE)


def _take_comment(text: str, assembler: Assembler) -> None:
    directive = DIRECTIVE.fullmatch(text)
    if directive is None:
        assembler.add_heading(text)
    elif directive[2]:
        assembler.legends[directive[2]] = directive[3]
    elif directive[1].lower() == "title":
        assembler.title = directive[3]
    elif re.match(r"(?i)(FIX|SCI|ENG)", directive[3]):
        assembler.status = read_status(directive[3])
    else:
        assembler.add_heading(text)


def _take_prose(body: StepLine, assembler: Assembler) -> None:
    if not body.words:
        _take_comment(body.marked_comment, assembler)
    elif assembler.next_step == 1 and not _NO_TITLE.fullmatch(body.text):
        if assembler.title:
            assembler.add_heading(body.text)
        else:
            assembler.title = body.text


def _is_mistyped_step(body: StepLine) -> bool:
    """Whether a line above the first step is more likely a slip than a title."""
    text = " ".join(body.words)
    if len(text) > _LONGEST_SLIP:
        return False
    if len(body.words) <= 2 and takes_operand(body.words[0]):
        return True
    return bool(get_close_matches(text.lower(), map(str.lower, BY_NAME), n=1, cutoff=0.75))


def _read_plain_line(body: StepLine, layout: Layout, assembler: Assembler) -> None:
    digits = number_keys(body.words[0]) if len(body.words) == 1 and layout is NAMES_ONLY else None
    above = assembler.next_step == 1 and not digits and not body.is_clearly_a_step(layout)
    if not body.words or (above and not _is_mistyped_step(body)):
        _take_prose(body, assembler)
    elif digits:
        for name in digits[:-1]:
            assembler.add(Choice(BY_NAME[name]))
        assembler.add(Choice(BY_NAME[digits[-1]]), comment=body.marked_comment)
    else:
        assembler.add(*body.read(layout))


def _first_step(rows: Sequence[Row], layout: Layout) -> int:
    """The index of the row at which the steps begin, after any numbered lines of prose."""
    numbered = [n for n, row in enumerate(rows) if row.number and row.body.words]
    clear = next((k for k, n in enumerate(numbered) if rows[n].body.is_clearly_a_step(layout)), 0)
    while clear and rows[numbered[clear - 1]].number == (rows[numbered[clear]].number or 0) - 1:
        clear -= 1
    return numbered[clear] if numbered else len(rows)


def _read_numbered(rows: Sequence[Row], layout: Layout, assembler: Assembler) -> None:
    first = _first_step(rows, layout)
    for index, (line, number, body, padded) in enumerate(rows):
        with located(f"line {line}"):
            if number == 0 or (number and not body.words):
                continue
            is_step = index >= first and body.is_clearly_a_step(layout)
            if number and index >= first and (is_step or padded or number == assembler.next_step):
                assembler.expect(number)
                with located(f"step {number:03}"):
                    step = body.read(layout)
                assembler.add(*step)
            elif is_step:
                raise InputError(f"{quoted(body.text)} has no step number, unlike the other steps")
            else:
                _take_prose(body, assembler)


def _numbered_lines(text: str) -> list[tuple[int, str]]:
    if len(text) > MOST_CHARACTERS or len(written := lines_of(text.lstrip("\ufeff"))) > MOST_LINES:
        raise InputError(
            f"passes a listing's limit of {MOST_LINES:,} lines or {MOST_CHARACTERS:,} characters"
        )
    lines = []
    for number, line in enumerate(written, 1):
        if len(line) > LONGEST_LINE:
            raise InputError(f"line {number}: is longer than {LONGEST_LINE:,} characters")
        if (line := without_rules(line).strip()) and not _FENCE.fullmatch(line):
            lines.append((number, line))
    return lines


def _starts_with_codes(lines: Sequence[tuple[int, str]]) -> bool:
    """Whether what looks like a step number is a key code, as in `31 25 11 LBL A`."""
    bodies = [StepLine(line) for _, line in lines if line[0].isdigit()]
    layouts = [Layout("code name", model) for model in MODELS]
    return any(all(body.agreeing(layout) for body in bodies) for layout in layouts)


def read_listing(text: str) -> Program:
    lines = _numbered_lines(text)
    models = {f"hp{number}" for number in _MODEL.findall(text[:500])}
    hint = models.pop() if len(models) == 1 else ""
    rows = [split_number(number, line) for number, line in lines]
    assembler = Assembler()
    if is_numbered(rows) and not _starts_with_codes(lines):
        rows = in_one_column(rows)
        layout = vote([row.body for row in rows if row.number and row.body.words], hint, True)
        _read_numbered(rows, layout, assembler)
    else:
        bodies = {number: StepLine(line) for number, line in lines}
        layout = vote([body for body in bodies.values() if body.words], hint, False)
        for number, body in bodies.items():
            with located(f"line {number}"):
                _read_plain_line(body, layout, assembler)
    if assembler.next_step == 1:
        for number, line in lines:
            if (body := StepLine(line)).words:
                with located(f"holds no program steps: line {number}"):
                    body.read(NAMES_ONLY)
        raise InputError("holds no program steps")
    return assembler.program()
