"""Tables on the screen: their pictures, and the offer to key in a paste.

A table's picture shows how its columns and rows are read, and lets the user change that.
"""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from enum import Enum, auto
from os.path import exists
from typing import TYPE_CHECKING

from rpn_reliability.cards.crosscheck.new_table import loses_survivors, new_problem
from rpn_reliability.errors import InputError, located
from rpn_reliability.files import Source, note_source, noting_sources
from rpn_reliability.machine.keyboard.keys import Word
from rpn_reliability.machine.keyboard.typed_line import Inserted
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.reports.progress import Progress
from rpn_reliability.text import one_line, printable
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.check_results import JournalChecker
from rpn_reliability.tui.session.notes import Notes
from rpn_reliability.tui.session.pages import Page, Pages
from rpn_reliability.wording import sentence

if TYPE_CHECKING:
    from rpn_reliability.cards.pack.shared.tables import DataEntry
    from rpn_reliability.modelfiles.tables.reading import Table
    from rpn_reliability.reports.picture.asking import Asking

PASTE = "paste"
"""The name that stands for the latest pasted table, as in @paste."""
PASTED_FILE = "pasted.txt"
"""Stands for that table in a report's command."""
NO_STANDARD_INPUT = "the screen has no standard input: paste the table, or name a file"
_FOR_A_MODEL = f"To give it to a model, type :solve MODEL {PASTE}."


class Offer(Enum):
    """How a table would be keyed in."""

    AS_THE_CARD_TAKES_IT = auto()
    WITH_A_KEY = auto()
    AFTER_THE_PICTURE = auto()


class Tables:
    def __init__(self, calculator: Calculator, notes: Notes, pages: Pages) -> None:
        self._calculator, self._notes, self._pages = calculator, notes, pages
        self.offer: Offer | None = None
        """Set while the next line replies to a picture, or says whether to key the paste in."""
        self._pasted: str | None = None
        self.has_fresh_paste = False
        """Whether the latest paste was neither keyed in nor declined."""
        self._asking: Asking | None = None
        self._accepted: dict[str, list[str]] = {}
        """The options of the pictures that were accepted for the line, by their files."""
        self.shows_sure_tables = False
        """Set by `:table`, until its line is carried out or given up."""
        self._waiting_line = ""
        """The line to carry out again once the picture is accepted. Empty for a paste."""
        self._options_read: dict[tuple[str, str], dict[str, tuple[str, ...]]] = {}
        """By the card's name and a line's text, the options that repeat each of its tables."""
        self._journal_checker: JournalChecker | None = None
        self._question = ""
        """The question with which the paste was offered."""

    def _progress(self) -> Progress:
        """The problem as of the latest key. The background check may lag, so this has its own."""
        calculator = self._calculator
        card = calculator.checked_card
        if card is None:
            return Progress()
        calculator.flush_events()
        if self._journal_checker is None or not self._journal_checker.can_follow(
            card, calculator.journal
        ):
            self._journal_checker = JournalChecker(card)
        return self._journal_checker.results(calculator.journal).progress

    def _can_join_x(self) -> bool:
        return self._progress().can_join_x

    def _show_picture(self, asking: "Asking") -> str:
        """Open the picture's page, and return the question to put under it."""
        self._asking = asking
        self.offer = Offer.AFTER_THE_PICTURE
        name = "the pasted table" if asking.place == PASTE else asking.place
        title = f"How {name} is read"
        self._pages.open(Page(printable(title), asking, is_other_problem=True))
        return asking.prompt

    def _ask(self, error: InputError) -> str | None:
        """If the error has a picture, show it, and give the prompt."""
        from rpn_reliability.reports.picture.asking import Asking

        if asking := Asking.about(error):
            return self._show_picture(asking)
        self.end_questions()
        return None

    @property
    def pasted(self) -> str | None:
        return self._pasted

    def ask_about(self, command: str, error: InputError) -> str | None:
        """If a command's error has a picture, show it, and give the prompt.

        Once the picture is accepted, the command is carried out again with its options.
        """
        self._waiting_line = command
        return self._ask(error)

    def end_questions(self) -> None:
        """Say which options would repeat the accepted pictures, and then forget them."""
        if self._accepted:
            from rpn_reliability.reports.picture.asking import options_hint

            self._notes.say(sentence(options_hint(self._accepted)).removesuffix("."))
        self._forget_questions()

    def _forget_questions(self) -> None:
        self.offer = None
        self._asking = None
        self._accepted = {}
        self.shows_sure_tables = False

    def _with_answers(self, line: str) -> str:
        from rpn_reliability.reports.table_commands import line_with_options

        return line_with_options(line, self._accepted)

    def _line_after_reply(self, asking: "Asking", text: str) -> str | None:
        from rpn_reliability.reports.picture.asking import Reply

        if text.startswith((":", "@")):
            self.decline()
            return text
        try:
            # A clicked key comes in brackets.
            reply = asking.take(text.strip("[]"))
        except InputError as error:
            self._notes.warn(f"{error}. {self._show_picture(asking)}")
            return None
        if reply is Reply.GOES_ON:
            self._notes.warn(self._show_picture(asking))
        elif reply is Reply.LEAVES:
            self.decline()
        else:
            self.offer = None
            self._asking = None
            self._accepted[asking.place] = asking.options
            if self._waiting_line:
                return self._with_answers(self._waiting_line)
            self.shows_sure_tables = False
            self._offer(self._pasted or "", asking.options)
        return None

    def offer_pasted(self, table: str) -> None:
        self._forget_questions()
        self._pasted = table
        self._waiting_line = ""
        self.has_fresh_paste = True
        self._offer(table, [])

    def keep_earlier_paste(self) -> None:
        """The line that is entered next means its own paste, and not a later one."""
        self.has_fresh_paste = False

    def show_next_line(self) -> None:
        """Open the pictures of the next line's tables, however sure their readings are."""
        self.shows_sure_tables = True

    def show_pasted(self) -> None:
        """Open the picture of the latest paste, however sure its reading is."""
        self.offer = None
        self._waiting_line = ""
        self.shows_sure_tables = True
        self._offer(self._pasted or "", self._accepted.get(PASTE, []))

    def _offer(self, table: str, options: Sequence[str]) -> None:
        from rpn_reliability.cards.keying.data_line import KeyNeededError, read_entry
        from rpn_reliability.modelfiles.tables.unsettled import Person, with_a_person

        def read(key: str = "") -> "DataEntry":
            with located(PASTE), with_a_person(Person(sees_sure_tables=self.shows_sure_tables)):
                return read_entry(self._calculator.card, table, options, PASTE, key)

        try:
            try:
                entry = read()
                offer = Offer.AS_THE_CARD_TAKES_IT
                question = "key them in? Enter says yes, and Esc no."
            except KeyNeededError as needed:
                entry = read("ENTER")
                advice = needed.advice or "Type one, such as A or SUM+"
                offer = Offer.WITH_A_KEY
                question = f"which key should follow each? {advice}. Esc drops them."
        except InputError as error:
            cause = str(error).removeprefix(f"{PASTE}: ")
            self._notes.warn(self._ask(error) or f"The paste was not keyed in: {cause}")
            self._notes.say(_FOR_A_MODEL)
            return
        self.offer = offer
        self._notes.say(f"{entry.reading.summary} :table shows it. {_FOR_A_MODEL}")
        self._tell_of_new_problem(entry)
        self._question = f"{entry.what}: {question}"
        self._notes.warn(self._question)

    def _tell_of_new_problem(self, entry: "DataEntry") -> None:
        from rpn_reliability.cards.pack.shared.tables import Keyboard

        keyboard = Keyboard(self._calculator.machine, self._can_join_x)
        if entry.sample and entry.starts_anew(keyboard):
            in_hand = self._progress().sample
            notice = sentence(new_problem(entry.sample, in_hand, PASTE))
            self._notes.say(notice, is_warning=loses_survivors(entry.sample, in_hand))

    def decline(self) -> None:
        if self.offer is Offer.AFTER_THE_PICTURE:
            self._pages.close()
        if self._waiting_line.startswith(":solve"):
            said = "Nothing was solved."
        elif self._waiting_line.startswith(":"):
            said = "Nothing was changed."
        elif self._waiting_line:
            said = "Nothing of that line was keyed in."
        else:
            word = f"@{PASTE}:KEY" if self.offer is Offer.WITH_A_KEY else f"@{PASTE}"
            said = f"The pasted table was not keyed in. {word} does so at any time."
        self._notes.say(said)
        self._forget_questions()
        self.has_fresh_paste = False

    def line_meant(self, text: str) -> str | None:
        """The line to carry out, if any, for the one that was typed in answer to the offer."""
        answer = text.lower()
        if answer.startswith(":solve") and PASTE in text:
            self._forget_questions()
            return text
        if self._asking and answer == ":table":
            self._notes.warn(self._show_picture(self._asking))
            return None
        if self._asking:
            return self._line_after_reply(self._asking, text)
        if answer == ":table":
            self.show_pasted()
            return None
        if self.offer is Offer.AS_THE_CARD_TAKES_IT and answer in ("", "y", "yes"):
            self.offer = None
            return self._with_answers(f"@{PASTE}")
        if answer in ("n", "no"):
            self.decline()
            return None
        if self.offer is Offer.WITH_A_KEY and not text.startswith((":", "@")):
            words = [] if answer in ("y", "yes") else read_keys(text)
            if not words:
                self._notes.warn("Type the key that should follow each row, or press Esc.")
                return None
            if all(word.is_number for word in words):
                # Such a number is for the first row to join, so the question still stands.
                self._notes.say(self._question)
                return text
            if len(words) == 1:
                self.offer = None
                return self._with_answers(f"@{PASTE}:[{text.strip('[]')}]")
        if f"@{PASTE}" in text:
            self._forget_questions()
        else:
            self.decline()
        return text

    def read_line(
        self, text: str, read: Callable[[str], list[Word]], whole_line: str, pasted: str = ""
    ) -> Sequence[Word | Inserted]:
        """The words of a line with @FILE in it. `read` reads the keys around the tables.

        `whole_line` is entered again once a picture is accepted. `pasted` is what @paste stands
        for, if not the latest paste.
        """
        from rpn_reliability.cards.keying.data_line import read_data_line
        from rpn_reliability.modelfiles.tables.unsettled import Person, with_a_person
        from rpn_reliability.reports.table_options import split_options

        card, machine = self._calculator.card, self._calculator.machine
        # The lines after one that is fixed are only worked again, and are read as they were then.
        is_new = whole_line.endswith(text)
        self._waiting_line = whole_line
        # The readers open a picture only if they are told that a person is there to answer it.
        people = ExitStack()

        def open_named(name: str) -> "Table | None":
            # A file whose picture was accepted is not shown again, though a later one may be.
            sees_sure_tables = self.shows_sure_tables and name not in self._accepted
            people.enter_context(with_a_person(Person(is_new, sees_sure_tables)))
            return self._open_named(pasted, name)

        try:
            keys, options = split_options(text)
            with noting_sources() as sources, people:
                line = read_data_line(
                    keys, card, machine, read, open_named, options, self._can_join_x
                )
        except InputError as error:
            prompt = self._ask(error) if is_new else None
            # A picture stops the line as an error does, so that no pasted line becomes its reply.
            raise InputError(prompt or one_line(str(error))) from None
        self._calculator.note_tables(sources)
        repeating = {name: entry.reading.options for name, entry in line.entries.items()}
        self._options_read[self._card_name, text] = repeating
        for name, entry in line.entries.items():
            self._notes.say(f"{entry.what} from {name}. {entry.reading.summary}")
            for warning in entry.warnings:
                self._notes.warn(warning)
        self.end_questions()
        return line.words

    @property
    def _card_name(self) -> str:
        return self._calculator.card.name if self._calculator.card else ""

    def to_repeat(self, text: str) -> str:
        """A line with the options that say how its tables were read, where those are known."""
        from rpn_reliability.reports.table_commands import line_with_options

        return line_with_options(text, self._options_read.get((self._card_name, text), {}))

    def _open_named(self, pasted: str, name: str) -> "Table | None":
        """The pasted table if `name` stands for it, or None if the name is a file's."""
        if name == "-":
            raise InputError(NO_STANDARD_INPUT)
        if name != PASTE:
            return None
        table = pasted or self._pasted
        if table is None:
            if not exists(PASTE):
                raise InputError("no table has been pasted yet")
            return None
        if not pasted:
            self.has_fresh_paste = False
        note_source(Source("the pasted table", table.encode(errors="replace")))
        return table
