"""Shows a person how a table is read, and takes replies until one accepts a Plan or leaves.

Accepting only gives options. The command or the line is then carried out afresh with them.
"""

from collections import deque
from collections.abc import Iterator
from enum import Enum, auto
from functools import cache, partial

from rich.console import Console, ConsoleOptions
from rich.text import Text

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables.opening import open_rows
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reader import Attempt, examine
from rpn_reliability.modelfiles.tables.unsettled import MOST_OFFERS, Unsettled
from rpn_reliability.reports.picture import drawing, menus
from rpn_reliability.reports.picture.drawing import Paragraph, Room
from rpn_reliability.reports.table_commands import OptionsByFile
from rpn_reliability.shell import shell_words
from rpn_reliability.text import lines_of
from rpn_reliability.wording import joined

_ALARM = "bold yellow"
_LETTERS = "abcdefghij"
"""For the readings. Later ones, such as l and q, are other replies."""
_FIRST_LINES, _LAST_LINES, _SKIPPED_LINES = 8, 3, 4


class Reply(Enum):
    GOES_ON = auto()
    ACCEPTS = auto()
    LEAVES = auto()


def closing(accepted: OptionsByFile) -> str:
    ways = (
        f"for {name}, these options say the same: {shell_words(options)}"
        for name, options in accepted.items()
    )
    return "; ".join(ways)


class Asking:
    """The picture of one table. rich can print it, and `text` gives it plainly."""

    def __init__(self, unsettled: Unsettled) -> None:
        self._unsettled, self._kind = unsettled, menus.name_of_kind(unsettled.kind)
        self._opened = cache(partial(open_rows, unsettled.table))
        self._menu: menus.Menu | None = None
        self._rivals: list[Attempt] = []
        self._question = ""
        """Why there are several readings."""
        self._doubts: list[str] = []
        self._examine(unsettled.given)

    @classmethod
    def about(cls, error: InputError) -> "Asking | None":
        """None for an error that no picture helps with."""
        if not isinstance(error, Unsettled):
            return None
        if error.given.no_guess and error.cause and not error.offers:
            return None
        asking = cls(error)
        return asking if asking._shown.sheet or asking._file_lines() else None

    def _examine(self, given: Plan) -> None:
        found = examine(self._unsettled.table, given, self._unsettled.kind)
        self._given, self._shown, self._new_doubts = given, found.likeliest, found.doubts
        if found.cause and found.rivals:
            self._rivals, self._question = found.rivals, found.cause
        if not given.no_guess:
            self._doubts = found.doubts

    @property
    def place(self) -> str:
        return self._unsettled.place

    @property
    def options(self) -> list[str]:
        """Those that say the reading which is shown."""
        return self._shown.plan.words()

    @property
    def _plan_to_change(self) -> Plan:
        """A whole reading changes only where a person changes it. Any other is guessed again."""
        return self._shown.plan if self._shown.applied else self._given

    @property
    def _by_letter(self) -> dict[str, Attempt]:
        return dict(zip(_LETTERS, self._rivals, strict=False))

    @property
    def _letter(self) -> str:
        """That of the reading which is shown, if it is one of several."""
        return next((key for key, rival in self._by_letter.items() if rival is self._shown), "")

    # Replies.

    @property
    def prompt(self) -> str:
        if self._menu:
            return f"{self._menu.prompt}. Enter goes back, and q leaves."
        ways = ["a column's number"] if self._shown.sheet else []
        ways += ['"rows"', '"layout"'] if menus.has_layouts(self._kind) else ['"rows"']
        others = [each for each in self._by_letter if each != self._letter]
        if not self._shown.applied:
            start = "This gives no answer yet."
        elif self._letter:
            start = f"Enter accepts reading {self._letter}."
        else:
            start = "Enter accepts this."
        if others:
            is_few = len(others) < MOST_OFFERS
            keys = joined(others, "or") if is_few else f"a letter up to {max(self._by_letter)}"
            start += f" Type {keys} for {'another' if self._letter else 'a guessed one'}."
        return f"{start} To change it, type {joined(ways, 'or')}. q leaves."

    def take(self, reply: str) -> Reply:
        """A reply that is not understood raises an InputError, and changes nothing."""
        reply = reply.strip()
        if reply.lower() in ("q", "quit") or reply == "\x1b":
            return Reply.LEAVES
        if self._menu:
            self._follow(self._menu.take(reply) if reply else None)
        elif reply.lower() not in ("", "y", "yes"):
            self._choose(reply.strip('"').lower())
        elif self._shown.applied:
            return Reply.ACCEPTS
        else:
            raise InputError("there is no reading to accept yet")
        return Reply.GOES_ON

    def _follow(self, chosen: Plan | menus.Menu | None) -> None:
        self._menu = chosen if isinstance(chosen, menus.Menu) else None
        if isinstance(chosen, Plan):
            self._examine(chosen)

    def _choose(self, reply: str) -> None:
        plan, sheet = self._plan_to_change, self._shown.sheet
        if reply in self._by_letter:
            self._shown = self._by_letter[reply]
        elif reply in ("rows", "row", "r"):
            self._menu = menus.rows_menu(plan, sheet)
        elif reply in ("layout", "l") and menus.has_layouts(self._kind):
            self._menu = menus.layout_menu(plan, self._kind)
        elif sheet and (found := [c for c in sheet.columns if str(c.number) == reply]):
            self._menu = menus.column_menu(plan, sheet, found[0], self._kind)
        else:
            what = "a column's number" if reply.isdigit() else "one of the choices"
            raise InputError(f"{quoted(reply)} is not {what}")

    # Drawing.

    def _file_lines(self) -> dict[int, str]:
        """The first lines, the last, and some that are left out. None if it cannot be opened."""
        plan = self._shown.plan
        try:
            source = self._opened(plan.sheet, plan.encoding)
        except InputError:
            return {}
        if isinstance(source, str):
            rows = ((n, line.replace("\t", " | ")) for n, line in enumerate(lines_of(source), 1))
        else:
            rows = ((line, " | ".join(cells)) for line, cells in source.rows)
        shown: dict[int, str] = {}
        last: deque[tuple[int, str]] = deque(maxlen=_LAST_LINES)
        skipped = plan.skip[:_SKIPPED_LINES]
        for number, text in rows:
            if not text.strip(" |,;"):
                continue
            if len(shown) < _FIRST_LINES or number in skipped:
                shown[number] = text
            else:
                last.append((number, text))
        return dict(sorted([*shown.items(), *last]))

    def _readings(self) -> Iterator[Paragraph]:
        """The reading that is shown among its rivals, of which only the differences are told."""
        rivals, own = self._by_letter, self._letter
        if len(rivals) > 1:
            yield Paragraph(f"This is only one of several readings: {self._question}.", _ALARM)
        else:
            yield Paragraph(f"This reading is in doubt: {self._question}.", _ALARM)
        listed = list(rivals)[:MOST_OFFERS]
        if own not in listed:
            listed[-1] = own
        models = {each.plan: each.model for each in self._unsettled.offers if each.model}
        supposed = self._shown.guess.meanings
        for letter in listed:
            guess, _, applied, _ = rival = rivals[letter]
            meanings = [each for each in dict.fromkeys(guess.meanings) if each]
            if letter != own:
                meanings = [each for each in meanings if each not in supposed] or meanings
            text = f"If {'; and '.join(meanings)}" if meanings else "As it stands"
            if rival.plan in models:
                text += f" (for solve {models[rival.plan]}, not this card)"
            if letter == own:
                yield Paragraph(f"{text}.", "bold", f"▶ {letter}")
            elif applied:
                yield Paragraph(f"{text}: {applied.total}.", "", f"  {letter}")

    def _findings(self) -> Iterator[Paragraph]:
        applied = self._shown.applied
        if applied:
            yield Paragraph(f"{applied.total}.", "bold")
        else:
            yield Paragraph(f"No answer: {self._shown.guess.error}.", _ALARM)
        if self._menu:
            yield Paragraph(self._menu.title, _ALARM)
            return
        at_first = [*self._doubts] if self._letter else [self._question, *self._doubts]
        if self._new_doubts and self._letter in ("", "a"):
            kind = "In doubt" if self._letter or self._given.no_guess else "This is a guess"
            yield Paragraph(f"{kind}: {'; '.join(self._new_doubts)}.", _ALARM)
        elif any(at_first):
            yield Paragraph(f"In doubt at first: {'; '.join(filter(None, at_first))}.")
        if self._letter:
            yield from self._readings()

    def lines(self, width: int) -> list[Text]:
        shown, menu = self._shown, self._menu
        choices = drawing.draw_choices(menu.choices, width) if menu else []
        below, room = list(self._findings()), Room(width, drawing.HEIGHT - len(choices))
        if shown.sheet and not (menu and menu.shows_lines):
            doubts = " ".join([self._question, *self._doubts, *(each.text for each in below)])
            return drawing.draw_table(shown, shown.sheet, doubts, below, room) + choices
        lines = self._file_lines()
        marks = {}
        if shown.sheet:
            used = lines.keys() & shown.sheet.lines
            marks = {number: drawing.LEFT_OUT for number in lines if number not in used}
            marks[shown.sheet.header_line or 0] = "HEADER"
        return drawing.draw_lines(lines, marks, below, room) + choices

    def text(self, width: int = 80) -> str:
        return "\n".join([*(line.plain for line in self.lines(width)), self.prompt])

    def __rich_console__(self, _: Console, options: ConsoleOptions) -> Iterator[Text]:
        yield from self.lines(options.max_width)
