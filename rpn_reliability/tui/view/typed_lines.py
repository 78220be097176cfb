"""The lines that were typed, each with what came of it, and a rule where each problem begins."""

from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from rich.text import Text

from rpn_reliability.tui.session.check_results import Outcome
from rpn_reliability.tui.session.log import Log
from rpn_reliability.tui.session.notebook import Line
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import messages
from rpn_reliability.tui.view.boxes import hanging, heading, shortened, wrapped
from rpn_reliability.tui.view.clicks import EnterLine, FillPrompt, clickable
from rpn_reliability.wording import counted

_LONGEST_KEYS = 600
_KEY_ROWS = 3
_WIDEST_KEYS = 24


class _Fit(Enum):
    """How far a line's rows are shortened."""

    WHOLE = auto()
    BRIEF = auto()
    """The keys have one row."""
    CUT = auto()
    """The keys have one row, and so has each message."""


class _Block(NamedTuple):
    """One typed line with its messages, as it is drawn with enough room and with too little."""

    rows: list[Text]
    brief_rows: list[Text]
    is_earlier: bool
    """Whether it is of an earlier problem."""


def _beside(keys: Text, message: Text, width: int) -> tuple[Text, Text | None]:
    """The keys with as much of the message as can stand beside them, and the rest of it."""
    head, colon, _ = message.plain.partition(": ")
    # Results stand in a column. One that is too long is split at its colon, and may move left.
    column = max(min(width // 3, _WIDEST_KEYS), keys.cell_len + 2)
    part, rest = message, None
    if colon and column + message.cell_len > width:
        part, rest = message[: len(head) + 1], message[len(head) + 2 :]
    gap = min(column, width - part.cell_len) - keys.cell_len
    if gap < 2:
        return keys, message
    return Text.assemble(keys, " " * gap, part), rest


def _rows(label: str, keys: str, said: list[Text], width: int, fit: _Fit) -> list[Text]:
    mark = Text(f"{label:>2}  ", "cyan")
    room = width - len(mark)
    key_rows = _KEY_ROWS if fit is _Fit.WHOLE else 1
    rows = shortened(wrapped(Text(keys[:_LONGEST_KEYS]), room), key_rows, room)
    parts = [messages.laid_out(message, room) for message in said]
    if said and not messages.is_warning(said[0]):
        rows[-1], rest = _beside(rows[-1], said[0], room)
        if rest is not said[0]:
            parts[0] = hanging(Text("  "), wrapped(rest, room - 2)) if rest else []
    for part in parts:
        rows += shortened(part, 1, room) if fit is _Fit.CUT else part
    return hanging(mark, rows)


def _block(
    line: Line, number: int | None, width: int, said: list[Text], in_brief: list[Text], fit: _Fit
) -> _Block:
    """A line of an earlier problem has the number 0. None stands for one not yet known."""
    if number:
        label = str(number)
        style = clickable(EnterLine(f":fix {number}"))
    else:
        label = ""
        style = clickable(FillPrompt(line.text), "not bold dim")
    rows = _rows(label, line.text, said, width, _Fit.WHOLE)
    brief_rows = _rows(label, line.text, in_brief, width, fit)
    for row in (*rows, *brief_rows):
        row.stylize(style)
    return _Block(rows, brief_rows, is_earlier=number == 0)


@lru_cache(maxsize=256)
def _settled_block(line: Line, outcome: Outcome | None, number: int | None, width: int) -> _Block:
    """A line before the latest. It is cached, since it does not change from frame to frame."""
    said = messages.of_line(line, outcome, is_brief=False)
    in_brief = messages.of_line(line, outcome, is_brief=True)
    return _block(line, number, width, said, in_brief, _Fit.CUT)


class TypedLines:
    """Only as many lines are looked at as can be seen."""

    def __init__(self, workspace: Workspace, width: int, height: int, skipped: int = 0) -> None:
        """The last `skipped` lines are scrolled out of view."""
        self._workspace, self._width, self._skipped = workspace, width, skipped
        notebook = workspace.calculator.notebook
        self._notebook = notebook
        self._problem_start = notebook.page_start
        if notebook.last_line:
            self._problem_start = self._start_of_problem(notebook.lines)
        self._awaits_numbers = self._is_check_far_behind()
        self._shown = notebook.lines.first(len(notebook.lines) - skipped)
        self._blocks: list[_Block] = []
        """The latest first."""
        for block in self._latest_first():
            self._blocks.append(block)
            if len(self._blocks) > height:
                break

    def _is_check_far_behind(self) -> bool:
        """Only the check knows where the problem began. After a restart it needs a moment."""
        workspace, lines = self._workspace, self._notebook.lines
        if not workspace.calculator.checked_card or workspace.check.results.card is not None:
            return False
        return len(lines) > self._notebook.page_start + 1 and not workspace.check.results.failure

    def _start_of_problem(self, lines: Log[Line]) -> int:
        """How many lines come before the problem of the last of these."""
        last = lines.last
        while lines and lines.last.page == last.page and lines.last.after.journal:
            if outcome := self._workspace.check.outcome(lines.last):
                return outcome.lines_before_problem
            lines = lines.before
        return self._notebook.page_start if last.page == self._notebook.page else 0

    def _rule(self, title: str) -> Text:
        tail = Text(":new starts afresh", clickable(EnterLine(":new"), "dim"))
        return heading(Text(title, "dim"), self._width, tail)

    def _block(self, lines: Log[Line]) -> _Block:
        workspace, line = self._workspace, lines.last
        number = None if self._awaits_numbers else max(len(lines) - self._problem_start, 0)
        if line is not self._notebook.last_line:
            return _settled_block(line, workspace.check.outcome(line), number, self._width)
        said = messages.of_latest_line(workspace, line, is_brief=False)
        brief = messages.of_latest_line(workspace, line, is_brief=True)
        return _block(line, number, self._width, said, brief, _Fit.BRIEF)

    def _latest_first(self) -> Iterator[_Block]:
        lines, start = self._shown, self._problem_start
        if len(lines) < start:
            start = self._start_of_problem(lines)
        while lines:
            block = self._block(lines)
            begins_page = len(lines) > 1 and lines.before.last.page != lines.last.page
            begins_problem = begins_page or len(lines) == start + 1
            lines = lines.before
            if begins_problem and lines:
                start = self._start_of_problem(lines)
                if block.is_earlier:
                    rule = Text("─" * self._width, "dim")
                    block = _Block([rule, *block.rows], [rule, *block.brief_rows], is_earlier=True)
            yield block

    @property
    def least_height(self) -> int:
        """What the latest line needs."""
        if self._notebook.last_line is None or not self._blocks:
            return 0
        return len(self._blocks[0].brief_rows)

    def _fitting(self, blocks: list[_Block], height: int) -> list[list[Text]]:
        """The rows of as many blocks as fit in brief. Spare rows make the latest ones whole."""
        taken: list[list[Text]] = []
        for block in blocks:
            if len(block.brief_rows) > height:
                break
            taken.append(block.brief_rows)
            height -= len(block.brief_rows)
        for place, block in enumerate(blocks[: len(taken)]):
            more = len(block.rows) - len(block.brief_rows)
            if more <= height:
                taken[place] = block.rows
                height -= more
        return taken

    def hidden_above(self, height: int) -> int:
        """How many lines would be left out at the top, if all the rows were theirs."""
        visible = max(len(self._fitting(self._blocks, height - 1)), 1)
        return max(len(self._shown) - visible, 0)

    def rows(self, height: int, with_earlier: bool = False) -> list[Text]:
        """The latest lines that fit, under the rule if there is room for that too."""
        present = [block for block in self._blocks if not block.is_earlier]
        has_rule = height > self.least_height and bool(self._blocks)
        taken = self._fitting(present, height - 1 if has_rule else height)
        rows = [row for block in reversed(taken) for row in block]
        hidden = len(self._shown) - self._problem_start - len(taken)
        title = f"{counted(hidden, 'more line')}: PgUp" if hidden > 0 else ""
        if has_rule and (present or not self._skipped):
            rows.insert(0, self._rule(title))
        if with_earlier and hidden <= 0:
            earlier = self._fitting(self._blocks[len(present) :], height - len(rows))
            for block in earlier:
                rows = block + rows
        return rows
