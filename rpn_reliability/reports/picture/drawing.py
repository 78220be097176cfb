"""Lays out the picture within a small terminal. Every cell is plain text."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reader import Attempt
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.reports.card_pages import KEY_STYLE
from rpn_reliability.text import one_line
from rpn_reliability.wording import counted, sentence, some_of

HEIGHT = 18
"""With a title and a prompt, that fits a terminal of 24 lines, on the screen too."""
LEFT_OUT = "left out"
_MOST_ROWS, _FEWEST_ROWS = 6, 3
_WIDEST_CELL, _NARROWEST_CELL = 24, 9
_LONGEST_CELL, _LONGEST_PARAGRAPH = 200, 1000
_SHORT_MEANING = 12
_HEADING_LINES = 2
"""Each column has its header and its role above its cells."""
_GAP = "  "


class Paragraph(NamedTuple):
    text: str
    style: str = ""
    key: str = ""
    """What to type for it, which stands before its first line."""


class Room(NamedTuple):
    width: int
    height: int


def _cut(text: str, width: int, style: str = "") -> Text:
    cell = Text(text, style)
    cell.truncate(width, overflow="ellipsis", pad=True)
    return cell


def _roles_so_far(plan: Plan, sheet: Sheet) -> dict[int, str]:
    """The roles that a Plan names, for one that gives no answer yet."""
    named = [(flag.removeprefix("--"), name) for flag, name in plan.named_columns()]
    named += plan.roles.items()
    roles = {}
    for role, name in named:
        if role == "ignore":
            continue
        for column in sheet.matching(name):
            roles[column.number] = role.replace("_", " ").replace("-", " ").upper()
    return roles


def _roles(attempt: Attempt, sheet: Sheet) -> dict[int, str]:
    """The role to show above each column, by the column's number."""
    if attempt.applied is None:
        return _roles_so_far(attempt.plan, sheet)
    roles = {}
    for use in attempt.applied.uses:
        is_short = 0 < len(use.meaning) <= _SHORT_MEANING
        has_outcomes = use.number in attempt.applied.outcomes
        meaning = f", {use.meaning}" if is_short and not has_outcomes else ""
        roles[use.number] = f"{use.role.upper()}{meaning}"
    return roles


class _ColumnText(NamedTuple):
    """A column's texts, before they are cut to its width."""

    number: int
    header: str
    role: str
    cells: list[tuple[str, str]]
    """Each cell with its outcome, such as " → failed", which may be empty."""

    @property
    def width(self) -> int:
        texts = [self.header, self.role or LEFT_OUT, *map("".join, self.cells)]
        return max(map(cell_len, texts))

    def lines(self, width: int) -> list[Text]:
        style = "" if self.role else "dim"
        lines = [
            _cut(self.header, width, "bold"),
            _cut(self.role or LEFT_OUT, width, KEY_STYLE if self.role else "dim"),
        ]
        for cell, outcome in self.cells:
            # A long status is cut short, so that its outcome shows.
            text = Text(cell, style)
            text.truncate(max(width - len(outcome), 1), overflow="ellipsis")
            text.append(outcome, "cyan")
            text.truncate(width, overflow="ellipsis", pad=True)
            lines.append(text)
        return lines


def _column_text(column: Column, role: str, outcomes: Mapping[str, str]) -> _ColumnText:
    cells = [
        (one_line(cell[:_LONGEST_CELL]), f" → {outcomes[cell]}" if cell in outcomes else "")
        for cell in column.cells[:_MOST_ROWS]
    ]
    name = column.name[:_LONGEST_CELL]
    # A header that is a number would run together with the column's own.
    header = one_line(f"{column.number} {quoted(name) if name[:1].isdigit() else name}")
    return _ColumnText(column.number, header, one_line(role), cells)


def _widths(columns: Sequence[_ColumnText], in_doubt: Collection[int], room: int) -> dict[int, int]:
    """The width of each column that fits, by its number.

    The first column of each role gets room first, and then those in doubt. The other columns with a
    role follow, and last those that are left out.
    """
    first_of_role: dict[str, _ColumnText] = {}
    for column in columns:
        if column.role:
            first_of_role.setdefault(column.role, column)
    needed = list(first_of_role.values())
    needed += [each for each in columns if each.number in in_doubt and each not in needed]
    others = _roles_first([each for each in columns if each not in needed])
    widest = _WIDEST_CELL
    while widest > _NARROWEST_CELL:
        if sum(min(each.width, widest) + len(_GAP) for each in needed) <= room:
            break
        widest -= 1
    widths = {}
    for column in [*needed, *others]:
        width = min(column.width, widest, room - len(_GAP))
        if width < min(column.width, _NARROWEST_CELL):
            break
        widths[column.number] = width
        room -= width + len(_GAP)
    return widths


def _roles_first(columns: Sequence[_ColumnText]) -> list[_ColumnText]:
    return sorted(columns, key=lambda each: not each.role)


def _not_shown(columns: Sequence[_ColumnText]) -> str:
    by_role = defaultdict(list)
    for column in _roles_first(columns):
        by_role[column.role or LEFT_OUT].append(column.header)
    groups = (f"{some_of(headers, 3)} ({role})" for role, headers in by_role.items())
    return f"{counted(len(columns), 'more column')}: {'; '.join(groups)}."


def _details(attempt: Attempt, sheet: Sheet) -> Iterator[Paragraph]:
    """What the grid cannot show: rows further down, and the longer meanings of columns."""
    if sheet.left_out:
        yield Paragraph(f"Left out: {some_of(sheet.left_out, 6)}.")
    if attempt.applied is None:
        return
    numbers_by_meaning = defaultdict(list)
    for use in attempt.applied.uses:
        if len(use.meaning) > _SHORT_MEANING:
            numbers_by_meaning[use.meaning].append(str(use.number))
    for meaning, numbers in numbers_by_meaning.items():
        noun = "Columns" if len(numbers) > 1 else "Column"
        yield Paragraph(f"{noun} {some_of(numbers, 3)}: {meaning}.")
    if remarks := "; ".join(attempt.applied.remarks):
        yield Paragraph(sentence(remarks))


def _wrapped(paragraph: Paragraph, width: int) -> list[Text]:
    indent = len(paragraph.key) + len(_GAP) if paragraph.key else 0
    text = Text(one_line(paragraph.text[:_LONGEST_PARAGRAPH]), paragraph.style)
    lines: list[Text] = []
    for line in text.wrap(Console(), max(width - indent, 2)):
        line.rstrip()
        if lines:
            lines.append(Text.assemble(" " * indent, line))
        else:
            lines.append(Text.assemble((paragraph.key.ljust(indent), KEY_STYLE), line))
    return lines


def _fitted(paragraphs: Sequence[Paragraph], width: int, height: int) -> list[Text]:
    """Where there are too many lines, the longest paragraphs lose their ends."""
    blocks = [_wrapped(each, width) for each in paragraphs]
    while sum(map(len, blocks)) > height and max(map(len, blocks)) > 1:
        longest = max(blocks, key=len)
        longest.pop()
        longest[-1].truncate(width - 1)
        longest[-1].append("…")
    return [line for block in blocks for line in block]


def _grid(
    columns: Sequence[_ColumnText], widths: Mapping[int, int], lines: Sequence[str]
) -> list[Text]:
    margin = max(map(len, lines))
    numbers = [Text(each.rjust(margin), "dim") for each in ("", "", *lines)]
    shown = [each.lines(widths[each.number]) for each in columns if each.number in widths]
    grid = [Text(_GAP).join(row) for row in zip(numbers, *shown, strict=True)]
    for line in grid:
        line.rstrip()
    return grid


def draw_table(
    attempt: Attempt, sheet: Sheet, doubts: str, below: Sequence[Paragraph], room: Room
) -> list[Text]:
    """The columns that `doubts` speaks of are sure to be shown."""
    width, height = room
    roles = _roles(attempt, sheet)
    outcomes = attempt.applied.outcomes if attempt.applied else {}
    columns = [
        _column_text(each, roles.get(each.number, ""), outcomes.get(each.number, {}))
        for each in sheet.columns
    ]
    lines = [str(line) for line in sheet.lines[:_MOST_ROWS]]
    in_doubt = {each.number for each in sheet.columns if each.label in doubts}
    widths = _widths(columns, in_doubt, width - max(map(len, lines)))
    paragraphs = list(_details(attempt, sheet))
    if hidden := [each for each in columns if each.number not in widths]:
        paragraphs.insert(0, Paragraph(_not_shown(hidden), "dim"))
    grid = _grid(columns, widths, lines)
    least = min(len(grid), _HEADING_LINES + _FEWEST_ROWS)
    text = _fitted([*paragraphs, *below], width, height - least)
    return [*grid[: max(height - len(text), 3)], *text]


def draw_lines(
    lines: Mapping[int, str], marks: Mapping[int, str], below: Sequence[Paragraph], room: Room
) -> list[Text]:
    """The file as it stands, by its lines' numbers, for when its rows are in question."""
    width, height = room
    text = _fitted(below, width, height - min(len(lines), _MOST_ROWS))
    margin = len(str(max(lines, default=0)))
    drawn = []
    for number, line in lines.items():
        mark = marks.get(number, "").ljust(len(LEFT_OUT)) + _GAP if marks else ""
        row = Text.assemble((f"{number:>{margin}}{_GAP}", "dim"), (mark, KEY_STYLE))
        row.append(one_line(line[:_LONGEST_CELL]))
        row.truncate(width, overflow="ellipsis")
        drawn.append(row)
    # The last lines stay, since a total is often among them.
    while len(drawn) > max(height - len(text), 2):
        drawn.pop(len(drawn) * 2 // 3)
    return [*drawn, *text]


def draw_choices(choices: Sequence[tuple[str, str]], width: int) -> list[Text]:
    """Keys with their texts. A long list stands in two columns, if the texts allow that."""
    rows = [
        Text.assemble((f"{key:>2}{_GAP}", KEY_STYLE), one_line(text[:_LONGEST_CELL]))
        for key, text in choices
    ]
    fits_two_columns = all(row.cell_len < width // 2 for row in rows)
    if len(rows) <= _MOST_ROWS or not fits_two_columns:
        for row in rows:
            row.truncate(width, overflow="ellipsis")
        return rows
    half = (len(rows) + 1) // 2
    for left, right in zip(rows[:half], rows[half:], strict=False):
        left.pad_right(width // 2 - left.cell_len)
        left.append_text(right)
    return rows[:half]
