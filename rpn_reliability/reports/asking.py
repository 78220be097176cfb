"""Puts a table's questions to a person, in the same words at a terminal and on the screen.

An answer only adds options to the command or the line, which is then carried out afresh.
"""

import shlex
from collections.abc import Callable, Iterator, Sequence

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, RenderableType
from rich.text import Text

from rpn_reliability.cards.keying.data_line import name_and_key
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables.questions import Question
from rpn_reliability.reports.card_pages import KEY_STYLE, grid
from rpn_reliability.text import one_line, printable
from rpn_reliability.wording import counted

_WIDEST_CELL = 22


def _first_rows(question: Question, width: int) -> Iterator[Text]:
    """Where not all the columns fit, those that the question names come before the others."""
    columns = [list(map(one_line, each)) for each in zip(*question.rows, strict=False)]
    widths = [min(max(map(cell_len, each)), _WIDEST_CELL) for each in columns]
    named = {word.rpartition("=")[2] for each in question.answers for word in each.options}
    shown = []
    for n in sorted(range(len(columns)), key=lambda n: not named & {columns[n][0], str(n + 1)}):
        if (width := width - widths[n] - 2) >= -2:
            shown.append(n)
    for row in range(len(question.rows)):
        cells = {n: Text(columns[n][row], "" if row else "bold") for n in sorted(shown)}
        for n, cell in cells.items():
            cell.truncate(widths[n], overflow="ellipsis", pad=True)
        yield Text("  ").join(cells.values())
    if columns:
        more = len(columns) - len(shown)
        yield Text(f"and {counted(more, 'more column')}" if more else "", "dim")


class Asking:
    """The latest question, which rich can print, and the answers so far."""

    def __init__(self, question: Question, earlier: "Asking | None" = None) -> None:
        self.question = question
        self.answered: dict[str, list[str]] = earlier.answered if earlier else {}
        """The options that were chosen, by the name of their file."""

    def __rich_console__(self, _: Console, options: ConsoleOptions) -> Iterator[RenderableType]:
        question = self.question
        yield from _first_rows(question, options.max_width)
        yield Text(printable(f"{question.place}: {question.doubt}. Which is right?"), "bold")
        answers = enumerate(question.answers, 1)
        yield grid([(str(n), printable(each.meaning)) for n, each in answers], KEY_STYLE)

    @property
    def prompt(self) -> str:
        last = len(self.question.answers)
        return f"Type {f'a number from 1 to {last}' if last > 1 else 1}, or q to leave it"

    def take(self, reply: str) -> bool:
        """Whether the reply chose an answer. One that is not understood raises an InputError."""
        answers = {str(n): each for n, each in enumerate(self.question.answers, 1)}
        if (reply := reply.strip()).lower() in ("", "q", "quit"):
            return False
        if reply not in answers:
            raise InputError(f"{quoted(reply)} is not one of the answers")
        self.answered.setdefault(self.question.place, []).extend(answers[reply].options)
        return True

    def added_to(self, words: Sequence[str], quote: Callable[[str], str] = str) -> list[str]:
        """The options go last, or with several @FILEs right after their own."""
        whole = list(words)
        for name, options in self.answered.items():
            files = {name_and_key(w[1:])[0]: n + 1 for n, w in enumerate(whole) if w[:1] == "@"}
            end = whole.index("--") if "--" in whole and not files else len(whole)
            at = files.get(name, end) if len(files) > 1 else end
            whole[at:at] = map(quote, options)
        return whole

    @property
    def closing(self) -> str:
        ways = (
            f"for {name}, these options say the same: {shlex.join(o)}"
            for name, o in self.answered.items()
        )
        return "; ".join(ways)
