"""Reads a scanned Users' Library Solutions book: titles, two-column step tables, status boxes."""

import re
from collections.abc import Iterator, Sequence

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.keycodes import MODELS
from rpn_reliability.formats.listing.columns import in_one_column
from rpn_reliability.formats.listing.lines import LONGEST_LINE, without_colours
from rpn_reliability.formats.listing.numbering import Row, split_number, without_rules
from rpn_reliability.formats.listing.step_lines import Layout, StepLine
from rpn_reliability.formats.program import Chapter, Program
from rpn_reliability.machine.state import Status
from rpn_reliability.text import lines_of, one_line
from rpn_reliability.wording import thousands

_TITLE = re.compile(r"[\W_]*Program\s+Title\b[\s:*|]*(.*)", re.IGNORECASE)
_AFTER_TITLE = re.compile(r"[\W_]*(Contributor|Name|Address|Program|STEP)\b", re.IGNORECASE)
_TABLE_HEAD = re.compile(r"\W*STEP\W+KEY\s*ENTRY\W+KEY\s*CODE", re.IGNORECASE)
_TABLE_END = re.compile(r"\W*(SET STATUS|REGISTERS|LABELS|Program Desc|User Instr)", re.IGNORECASE)
_STEP_CELL = re.compile(r"[012OIl][0-9OIlSB]{2}")
_AS_DIGITS = str.maketrans("OIlSB", "01158")
MOST_PROGRAMS = 200
_MOST_ROWS = 1_000

_Lines = Sequence[tuple[int, str]]


def is_book(text: str) -> bool:
    """A book is known by the heading of its table of steps."""
    return any(_TABLE_HEAD.match(line[:200]) for line in filter(None, lines_of(text)))


def _cut_row(line: int, text: str) -> Iterator[Row]:
    """The steps of a row. Each starts at its number, so shifted cells do no harm."""
    cells = [cell.strip() for cell in without_rules(text).split("\t")]
    if len(cells) == 1:
        yield split_number(line, text)
        return
    starts = [n for n, cell in enumerate(cells) if _STEP_CELL.fullmatch(cell)]
    for start, end in zip([-1, *starts], [*starts, len(cells)], strict=True):
        number = int(cells[start].translate(_AS_DIGITS)) if start >= 0 else None
        yield Row(line, number, StepLine("\t".join(cells[start + 1 : end]).strip()))


def _table_rows(lines: _Lines) -> list[Row]:
    rows: list[Row] = []
    inside = False
    for number, text in lines:
        if _TABLE_HEAD.match(text) or _TABLE_END.match(text):
            inside = bool(_TABLE_HEAD.match(text))
        elif inside:
            rows += _cut_row(number, text)
        if len(rows) > _MOST_ROWS:
            raise InputError(f"its tables have more than {thousands(_MOST_ROWS)} entries")
    scanned = (
        row._replace(body=StepLine(row.body.text, scanned=True)) for row in in_one_column(rows)
    )
    return [row for row in scanned if row.body.words]


def _status(lines: _Lines) -> Status | None:
    _, found, box = "\n".join(text for _, text in lines).upper().partition("SET STATUS")
    box = re.sub(r"<INPUT[^<>]*>", lambda tag: "☒" if "CHECKED" in tag[0] else "☐", box[:3000])
    box = re.sub(r"</?U>|\bON\b|\bOFF\b", " ", box.replace("☑", "☒"))
    notation = re.search(r"(FIX|SCI|ENG)\s*☒", box)
    digits = re.search(r"(?<![A-Z])N[\s_]*([0-9])", box)
    if not (found and notation and digits):
        return None
    angle = re.search(r"(DEG|GRAD|RAD)\s*☒", box)
    flags = sorted({int(flag) for flag in re.findall(r"([0-3])\s*☒\s*☐", box)})
    angle_name = angle[1].replace("GRAD", "GRD") if angle else "DEG"
    return Status(notation[1], int(digits[1]), angle_name, tuple(flags))


def _read_program(title: str, lines: _Lines) -> Program | None:
    rows = _table_rows(lines)
    layout = max(
        (Layout("name code", model) for model in reversed(MODELS)),
        key=lambda each: sum(bool(row.body.agreeing(each)) for row in rows),
    )
    for row in rows:
        if row.number is None and row.body.agreeing(layout):
            raise InputError(
                f"line {row.line}: {quoted(one_line(row.body.text))} has no step number"
            )
    assembler = Assembler(title, _status(lines))
    steps = sorted((row for row in rows if row.number), key=lambda row: row.number or 0)
    for line, number, body, *_ in steps:
        with located(f"line {line}"):
            # The form prints some step numbers in advance; a stray comment may follow one.
            if number != assembler.next_step and not any(body.readings(layout)):
                continue
            assembler.expect(number or 0)
            with located(f"step {number:03}"):
                choice, read, comment = body.read(layout)
            below = [row.body.text for row in rows if row.number is None and row.line == line + 1]
            assembler.add(choice, read, " ".join([comment, *below]).strip())
    return assembler.program() if assembler.next_step > 1 else None


def _title(lines: _Lines) -> str:
    match = _TITLE.match(lines[0][1]) if lines else None
    if match is None:
        return ""
    second = lines[1][1] if len(lines) > 1 and not _AFTER_TITLE.match(lines[1][1]) else ""
    title = re.sub(r"\\(?:hat|bar)|[${}\\*|]", "", f"{match[1]} {second}")
    return one_line(title)


def read_book(text: str) -> list[Chapter]:
    lines = [(n, without_colours(line[:LONGEST_LINE])) for n, line in enumerate(lines_of(text), 1)]
    starts = [n for n, (_, line) in enumerate(lines) if _TITLE.match(line)]
    if len(starts) > MOST_PROGRAMS:
        raise InputError(f"holds more than the limit of {MOST_PROGRAMS} programs")
    chapters = []
    for start, end in zip([0, *starts], [*starts, len(lines)], strict=True):
        part = lines[start:end]
        title = _title(part)
        try:
            chapter = Chapter(title, _read_program(title, part))
        except InputError as error:
            chapter = Chapter(title, refusal=str(error))
        if chapter != Chapter(""):
            chapters.append(chapter)
    return chapters
