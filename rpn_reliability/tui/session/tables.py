"""Tables on the screen: their questions, and the offer to key in a paste."""

import shlex
from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import partial
from os.path import exists
from typing import TYPE_CHECKING

from rpn_reliability.cards.crosscheck.new_table import loses_survivors, new_problem
from rpn_reliability.errors import InputError, located
from rpn_reliability.files import Source, note_source, noting_sources
from rpn_reliability.machine.keyboard.keys import Word
from rpn_reliability.machine.keyboard.typed_line import Inserted
from rpn_reliability.machine.keyboard.words import FILE_WORD, read_keys
from rpn_reliability.reports.progress import Progress
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.check_results import Follower
from rpn_reliability.tui.session.notes import Notes
from rpn_reliability.tui.session.pages import Page, Pages
from rpn_reliability.wording import sentence

if TYPE_CHECKING:
    from rpn_reliability.cards.pack.shared.tables import DataEntry
    from rpn_reliability.modelfiles.tables.reading import Table
    from rpn_reliability.reports.asking import Asking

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
    AFTER_A_QUESTION = auto()


class Tables:
    def __init__(self, calculator: Calculator, notes: Notes, pages: Pages) -> None:
        self._calculator, self._notes, self._pages = calculator, notes, pages
        self.offer: Offer | None = None
        """Set while the next line answers a question, or whether to key the pasted table in."""
        self._pasted: str | None = None
        self.has_fresh_paste = False
        """Whether the latest paste was neither keyed in nor declined."""
        self._asking: Asking | None = None
        self._waiting = ""
        """The line that waits for the answers, as it was typed. A paste has none."""
        self._follower: Follower | None = None
        self._question = ""
        """That of the offer."""

    def _progress(self) -> Progress:
        """As of the latest key, even in the middle of a line. The background check may lag."""
        calculator = self._calculator
        card = calculator.checked_card
        if card is None:
            return Progress()
        calculator.settle()
        if not (self._follower and self._follower.can_follow(card, calculator.journal)):
            self._follower = Follower(card)
        return self._follower.results(calculator.journal).progress

    def _can_join_x(self) -> bool:
        return self._progress().can_join_x

    def _ask(self, error: InputError) -> str | None:
        """If the error is a question, show it, and give the prompt."""
        from rpn_reliability.modelfiles.tables.questions import Question
        from rpn_reliability.reports.asking import Asking

        if not isinstance(error, Question):
            return None
        self._asking, self.offer = Asking(error, self._asking), Offer.AFTER_A_QUESTION
        self._pages.open(Page("A question about the table", self._asking))
        return f"{self._asking.prompt}."

    @property
    def pasted(self) -> str | None:
        return self._pasted

    def ask_about(self, command: str, error: InputError) -> str | None:
        """As `_ask`, for a command that is to be carried out again with the answer's options."""
        self._waiting = command
        return self._ask(error)

    def end_questions(self) -> None:
        """The command has its answer's options in it now."""
        if self._asking:
            self._notes.say(self._asking.closing)
        self._asking = None

    def _with_answers(self, line: str) -> str:
        if self._asking is None:
            return line
        parts = [
            f"@{each}" if n % 2 else each.strip() for n, each in enumerate(FILE_WORD.split(line))
        ]
        return " ".join(self._asking.added_to(list(filter(None, parts)), shlex.quote))

    def _line_after_reply(self, asking: "Asking", reply: str) -> str | None:
        try:
            # A clicked key comes in brackets.
            is_answered = not reply.startswith((":", "@")) and asking.take(reply.strip("[]"))
        except InputError as error:
            self._notes.warn(f"{error}. {self._ask(asking.question)}")
            return None
        if not is_answered:
            self.decline()
            return reply if reply.startswith((":", "@")) else None
        self.offer = None
        if self._waiting:
            return self._with_answers(self._waiting)
        self._offer(self._pasted or "", asking.answered[PASTE])
        return None

    def offer_pasted(self, table: str) -> None:
        self._pasted, self.offer, self._asking, self._waiting = table, None, None, ""
        self.has_fresh_paste = True
        self._offer(table, [])

    def _offer(self, table: str, options: Sequence[str]) -> None:
        from rpn_reliability.cards.keying.data_line import KeyNeededError, read_entry

        def read(key: str = "") -> "DataEntry":
            with located(PASTE):
                return read_entry(self._calculator.card, table, options, PASTE, key)

        try:
            try:
                entry = read()
                offer, question = (
                    Offer.AS_THE_CARD_TAKES_IT,
                    "key them in? Enter says yes, and Esc no.",
                )
            except KeyNeededError as needed:
                entry = read("ENTER")
                advice = needed.advice or "Type one, such as A or SUM+"
                offer, question = (
                    Offer.WITH_A_KEY,
                    f"which key should follow each? {advice}. Esc drops them.",
                )
        except InputError as error:
            cause = str(error).removeprefix(f"{PASTE}: ")
            self._notes.warn(self._ask(error) or f"The paste was not keyed in: {cause}")
            self._notes.say(_FOR_A_MODEL)
            self._asking = self._asking if self.offer else None
            return
        self.offer = offer
        self._notes.say(f"{entry.reading.summary} {_FOR_A_MODEL}")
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
        word = f"@{PASTE}:KEY" if self.offer is Offer.WITH_A_KEY else f"@{PASTE}"
        said = f"The pasted table was not keyed in. {word} does so at any time."
        if self.offer is Offer.AFTER_A_QUESTION:
            self._pages.close()
        if self._waiting:
            is_command = self._waiting.startswith(":")
            said = "Nothing was solved." if is_command else "Nothing of that line was keyed in."
        self._notes.say(said)
        self.offer = self._asking = None
        self.has_fresh_paste = False

    def line_meant(self, text: str) -> str | None:
        """The line to carry out, if any, for the one that was typed in answer to the offer."""
        if text.lower().startswith(":solve") and PASTE in text:
            self.offer = self._asking = None
            return text
        if self._asking and self.offer is Offer.AFTER_A_QUESTION:
            return self._line_after_reply(self._asking, text)
        answer = text.lower()
        if self.offer is Offer.AS_THE_CARD_TAKES_IT and answer in ("", "y", "yes"):
            self.offer = None
            return self._with_answers(f"@{PASTE}")
        if answer in ("n", "no"):
            self.decline()
            return None
        if self.offer is Offer.WITH_A_KEY and text[:1] not in (":", "@"):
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
            self.offer = self._asking = None
        else:
            self.decline()
        return text

    def read_line(
        self, text: str, read: Callable[[str], list[Word]], whole_line: str, pasted: str = ""
    ) -> Sequence[Word | Inserted]:
        """The words of a line with @FILE in it. `read` reads the keys around the tables.

        `whole_line` is entered again once a question is answered. `pasted` is what @paste stands
        for, if not the latest paste.
        """
        from rpn_reliability.cards.keying.data_line import read_data_line
        from rpn_reliability.reports.table_options import part_options

        card, machine = self._calculator.card, self._calculator.machine
        self._waiting = self._waiting if self._asking else whole_line
        open_named = partial(self._open_named, pasted)
        try:
            keys, options = part_options(text)
            with noting_sources() as sources:
                line = read_data_line(
                    keys, card, machine, read, open_named, options, self._can_join_x
                )
        except InputError as error:
            prompt = self._ask(error)
            # A question stops the line as a mishap does, so that no pasted line is its answer.
            raise InputError(prompt or error) from None
        finally:
            asking, self._asking = self._asking, self._asking if self.offer else None
        self._calculator.note_tables(sources)
        for name, entry in line.entries.items():
            self._notes.say(f"{entry.what} from {name}. {entry.reading.summary}")
            for warning in entry.warnings:
                self._notes.warn(warning)
        if asking:
            self._notes.say(asking.closing)
        return line.words

    def _open_named(self, pasted: str, name: str) -> "Table | None":
        if name == "-":
            raise InputError(NO_STANDARD_INPUT)
        table = pasted or self._pasted
        if name == PASTE and table is None and not exists(PASTE):
            raise InputError("no table has been pasted yet")
        if name != PASTE or table is None:
            return None
        if not pasted:
            self.has_fresh_paste = False
        note_source(Source("the pasted table", table.encode(errors="replace")))
        return table
