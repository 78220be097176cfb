"""Shows a person how a table is read, and takes replies until one accepts a Plan or leaves.

An accepted Plan is only turned into options. The command or the line is then run again with them.
"""

from collections import deque
from collections.abc import Collection, Iterator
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
"""They name the possible readings. Later letters, such as l and q, are replies of other kinds."""
_ESCAPE = "\x1b"
_FIRST_LINES, _LAST_LINES, _SKIPPED_LINES = 8, 3, 4


class Reply(Enum):
    GOES_ON = auto()
    ACCEPTS = auto()
    LEAVES = auto()


def options_hint(accepted: OptionsByFile) -> str:
    """The last words to the person: the options that save being asked again."""
    ways = (
        f"for {name}, these options say the same: {shell_words(options)}"
        for name, options in accepted.items()
    )
    return "; ".join(ways)


def _suppositions(reading: Attempt, other_than: Collection[str] = ()) -> str:
    """What a reading supposes, as a clause. It keeps to what is not in `other_than`, if it can."""
    meanings = [each for each in dict.fromkeys(reading.guess.meanings) if each]
    meanings = [each for each in meanings if each not in other_than] or meanings
    return f"If {'; and '.join(meanings)}" if meanings else "As it stands"


class Asking:
    """The picture of one table. rich can print it, and `text` gives it plainly."""

    def __init__(self, unsettled: Unsettled) -> None:
        self._unsettled = unsettled
        self._kind = menus.name_of_kind(unsettled.kind)
        self._opened = cache(partial(open_rows, unsettled.table))
        self._menu: menus.Menu | None = None
        self._rivals: list[Attempt] = []
        """The possible readings, if the guess could not choose one."""
        self._question = ""
        """Why there are several readings."""
        self._guess_doubts: list[str] = []
        """What spoke against the latest guess. They stay in sight after the person changes it."""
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
        """Read the table under these options, and show the likeliest reading."""
        found = examine(self._unsettled.table, given, self._unsettled.kind)
        self._given = given
        self._shown = found.likeliest
        self._current_doubts = found.doubts
        if found.cause and found.rivals:
            self._rivals = found.rivals
            self._question = found.cause
        if not given.no_guess:
            self._guess_doubts = found.doubts

    @property
    def place(self) -> str:
        return self._unsettled.place

    @property
    def options(self) -> list[str]:
        """The options that give the reading which is shown."""
        return self._shown.plan.words()

    @property
    def _plan_to_change(self) -> Plan:
        """A reading that works is kept, but for the person's change. Any other is guessed again."""
        return self._shown.plan if self._shown.applied else self._given

    @property
    def _by_letter(self) -> dict[str, Attempt]:
        return dict(zip(_LETTERS, self._rivals, strict=False))

    @property
    def _letter(self) -> str:
        """The letter of the reading that is shown. It is empty unless that is one of the rivals."""
        for letter, rival in self._by_letter.items():
            if rival is self._shown:
                return letter
        return ""

    # Replies.

    @property
    def prompt(self) -> str:
        if self._menu:
            return f"{self._menu.prompt}. Enter goes back, and q leaves."
        if not self._shown.applied:
            sentences = ["This gives no answer yet."]
        elif self._letter:
            sentences = [f"Enter accepts reading {self._letter}."]
        else:
            sentences = ["Enter accepts this."]
        others = [each for each in self._by_letter if each != self._letter]
        if others:
            is_few = len(others) < MOST_OFFERS
            keys = joined(others, "or") if is_few else f"a letter up to {max(self._by_letter)}"
            which = "another" if self._letter else "a guessed one"
            sentences.append(f"Type {keys} for {which}.")
        ways = ['"rows"']
        if self._shown.sheet:
            ways.insert(0, "a column's number")
        if menus.has_layouts(self._kind):
            ways.append('"layout"')
        sentences.append(f"To change it, type {joined(ways, 'or')}. q leaves.")
        return " ".join(sentences)

    def take(self, reply: str) -> Reply:
        """A reply that is not understood raises an InputError, and changes nothing."""
        reply = reply.strip()
        if reply.lower() in ("q", "quit") or reply == _ESCAPE:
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
        columns = {str(column.number): column for column in sheet.columns} if sheet else {}
        if reply in self._by_letter:
            self._shown = self._by_letter[reply]
        elif reply in ("rows", "row", "r"):
            self._menu = menus.rows_menu(plan, sheet)
        elif reply in ("layout", "l") and menus.has_layouts(self._kind):
            self._menu = menus.layout_menu(plan, self._kind)
        elif sheet and reply in columns:
            self._menu = menus.column_menu(plan, sheet, columns[reply], self._kind)
        else:
            what = "a column's number" if reply.isdigit() else "one of the choices"
            raise InputError(f"{quoted(reply)} is not {what}")

    # Drawing.

    def _file_lines(self) -> dict[int, str]:
        """The file's first lines, its last, and some that are left out, by their numbers.

        There are none if the file cannot be opened.
        """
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
        """List the possible readings. Each other one says only how it differs from that shown."""
        rivals, shown_letter = self._by_letter, self._letter
        if len(rivals) > 1:
            yield Paragraph(f"This is only one of several readings: {self._question}.", _ALARM)
        else:
            yield Paragraph(f"This reading is in doubt: {self._question}.", _ALARM)
        letters = list(rivals)[:MOST_OFFERS]
        if shown_letter not in letters:
            letters[-1] = shown_letter
        models = {each.plan: each.model for each in self._unsettled.offers if each.model}
        for letter in letters:
            rival = rivals[letter]
            note = (
                f" (for solve {models[rival.plan]}, not this card)" if rival.plan in models else ""
            )
            if letter == shown_letter:
                yield Paragraph(f"{_suppositions(rival)}{note}.", "bold", f"▶ {letter}")
            elif rival.applied:
                text = _suppositions(rival, other_than=self._shown.guess.meanings)
                yield Paragraph(f"{text}{note}: {rival.applied.total}.", key=f"  {letter}")

    def _doubts(self) -> Iterator[Paragraph]:
        # The current doubts are those of the likeliest reading, which has the first letter.
        is_likeliest = self._letter in ("", _LETTERS[0])
        if self._current_doubts and is_likeliest:
            heading = "In doubt" if self._letter or self._given.no_guess else "This is a guess"
            yield Paragraph(f"{heading}: {'; '.join(self._current_doubts)}.", _ALARM)
            return
        at_first = list(self._guess_doubts)
        if not self._letter:
            # With a letter, the list of readings gives the question.
            at_first.insert(0, self._question)
        if any(at_first):
            yield Paragraph(f"In doubt at first: {'; '.join(filter(None, at_first))}.")

    def _findings(self) -> Iterator[Paragraph]:
        """The text below the table."""
        applied = self._shown.applied
        if applied:
            yield Paragraph(f"{applied.total}.", "bold")
        else:
            yield Paragraph(f"No answer: {self._shown.guess.error}.", _ALARM)
        if self._menu:
            yield Paragraph(self._menu.title, _ALARM)
            return
        yield from self._doubts()
        if self._letter:
            yield from self._readings()

    def lines(self, width: int) -> list[Text]:
        sheet, menu = self._shown.sheet, self._menu
        choices = drawing.draw_choices(menu.choices, width) if menu else []
        below = list(self._findings())
        room = Room(width, drawing.HEIGHT - len(choices))
        asks_about_lines = menu is not None and menu.shows_lines
        if sheet and not asks_about_lines:
            doubts = " ".join([self._question, *self._guess_doubts, *(each.text for each in below)])
            return drawing.draw_table(self._shown, sheet, doubts, below, room) + choices
        lines = self._file_lines()
        marks = {}
        if sheet:
            used = lines.keys() & sheet.lines
            marks = {number: drawing.LEFT_OUT for number in lines if number not in used}
            marks[sheet.header_line or 0] = "HEADER"
        return drawing.draw_lines(lines, marks, below, room) + choices

    def text(self, width: int = 80) -> str:
        return "\n".join([*(line.plain for line in self.lines(width)), self.prompt])

    def __rich_console__(self, _: Console, options: ConsoleOptions) -> Iterator[Text]:
        yield from self.lines(options.max_width)
