"""Puts numbered steps that stand side by side into one column.

Columns differ in number and in height, they may be numbered across, and a whole program may stand
on one line. So no shape is assumed. Wherever the next row does not start with the next step
number, that number is looked for within the rows so far, and the row is cut there.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from rpn_reliability.formats.listing.numbering import Row, split_number
from rpn_reliability.formats.listing.step_lines import StepLine
from rpn_reliability.formats.names import named
from rpn_reliability.machine.state import STEPS

# So many numbers may be lost from a column, and its later steps still be found and the gap refused.
_MOST_LOST = 3
_MOST_TRIES_A_CELL = 4
_NO_LAST_STEP = 1000


def _is_one_step(text: str) -> bool:
    body = StepLine(text.rstrip(",; "))
    return named(" ".join(body.words)) is not None or body.is_confirmed


def _starts_with_name(body: StepLine) -> bool:
    return body.leading_name() is not None or body.is_confirmed


def _ends_within_comment(body: StepLine) -> bool:
    """A semicolon alone parts two steps, and Teenix writes the key code as a comment."""
    is_text = body.marked_comment != "" and not StepLine(body.marked_comment).is_only_a_code
    return is_text or body.mark == "#"


def _is_boundary(cell: Row, left: str, right: Row, continues: bool) -> bool:
    """Whether the number between `left` and `right` is a step number, and no operand or key code.

    `continues` says that the step before was cut from the cell above.
    """
    has_gap = left.endswith(("\t", "  "))
    before = StepLine(left)
    if not has_gap and _ends_within_comment(before):
        return False
    if len(right.digits) == 3:
        return continues or right.body.starts_with_step or right.is_padded
    if right.mark != cell.mark or not left.strip():
        return False
    if has_gap and continues:
        return True
    if (has_gap or right.mark) and before.starts_with_code and right.body.starts_with_code:
        return True
    after_step = _is_one_step(left) or (has_gap and _starts_with_name(before))
    return after_step and (continues or _starts_with_name(right.body))


def _cuts(cell: Row, number: int, continues: bool) -> Iterator[tuple[str, Row]]:
    """Each way to cut a cell at a step number, into the text before it and the row from there."""
    text = cell.body.text
    spellings = f"{number:03}|{number:0{len(cell.digits)}}"
    for match in islice(re.finditer(rf"(?<!\S)({spellings})(?![0-9])", text), _MOST_TRIES_A_CELL):
        left, right = text[: match.start()], split_number(cell.line, text[match.start() :])
        if right.number == number and _is_boundary(cell, left, right, continues):
            yield left, right


class _Column:
    """The rows in the order of their steps, as far as that is known."""

    def __init__(self) -> None:
        self.rows: list[Row] = []
        self._cells: list[int] = []
        """The places in `rows` of the steps so far."""
        self._last_cut: int | None = None
        self.next_number = 0

    def add_step(self, row: Row, number: int) -> None:
        """Add the row of the step with this number. A number that falls back starts afresh."""
        if number < self.next_number:
            self._cells.clear()
        self._cells.append(len(self.rows))
        self.rows.append(row)
        self.next_number, self._last_cut = number + 1, None

    def _splits_code(self, cell: Row, left: str, right: Row) -> bool:
        """Whether a cut would go through a key code, in a listing that has key codes."""
        if len(right.digits) == 3 or not cell.body.agreed or StepLine(left).agreed:
            return False
        agreed = sum(self.rows[place].body.agreed is not None for place in self._cells)
        return agreed >= len(self._cells) / 2

    def _cut_out(self, number: int) -> bool:
        """Look for this step number within the earlier rows. Say whether it was found."""
        below = None if self._last_cut is None else self._last_cut + 1
        recent = range(len(self._cells))[-STEPS:]
        # The likeliest cells are the one below the last cut, and then the newest.
        likeliest = [] if below is None else [below]
        for n in (*likeliest, *recent[-1:], *recent):
            cell = self.rows[self._cells[n]]
            continues = n == below and number == self.next_number
            if str(number) not in cell.body.text:
                continue
            cuts = [
                cut for cut in _cuts(cell, number, continues) if not self._splits_code(cell, *cut)
            ]
            if cuts:
                left, right = max(cuts, key=lambda cut: cut[0].endswith(("\t", "  ")))
                self.rows[self._cells[n]] = cell._replace(body=StepLine(left.strip().rstrip(",")))
                self.add_step(right, number)
                self._last_cut = n
                return True
        return False

    def cut_out_steps(self, until: int | None = None) -> None:
        """Cut the next steps out of the earlier rows, up to the step `until` if that is later."""
        end = until if until and until > self.next_number else _NO_LAST_STEP
        while True:
            numbers = range(self.next_number, end)[: _MOST_LOST + 1]
            if not any(self._cut_out(number) for number in numbers):
                return


def in_one_column(rows: Sequence[Row]) -> list[Row]:
    """Each row then has one step, and each step that was cut out is in its place."""
    column = _Column()
    prose: list[Row] = []
    for row in rows:
        in_list = bool(prose) and prose[-1].number == column.next_number - 1
        is_next = row.number == column.next_number and not in_list
        if row.number is None or not (is_next or row.is_padded or row.body.starts_with_step):
            prose.append(row)
            continue
        if not is_next:
            column.cut_out_steps(until=row.number)
        column.rows += prose
        prose.clear()
        column.add_step(row, row.number)
    column.cut_out_steps()
    return column.rows + prose
