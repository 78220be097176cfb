"""All that one window holds, in parts. Each part alone changes its own fields."""

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.machine.state import State
from rpn_reliability.tui.session.auditing import Audit
from rpn_reliability.tui.session.background_check import BackgroundCheck
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.fixing import Fixing
from rpn_reliability.tui.session.history import History, SessionSnapshot
from rpn_reliability.tui.session.labelling import Labelling
from rpn_reliability.tui.session.notes import Notes
from rpn_reliability.tui.session.pages import Pages
from rpn_reliability.tui.session.sample_walk import SampleWalk
from rpn_reliability.tui.session.settings import Settings
from rpn_reliability.tui.session.solving import Solving
from rpn_reliability.tui.session.tables import Tables


class Requests:
    """What a command asks of the terminal, which only the screen can do."""

    def __init__(self) -> None:
        self.wants_to_quit = False
        self._wants_editor = False
        self._prompt = ""

    def ask_to_quit(self) -> None:
        self.wants_to_quit = True

    def ask_for_editor(self) -> None:
        self._wants_editor = True

    def ask_for_prompt(self, text: str) -> None:
        self._prompt = text

    def take_prompt(self) -> str:
        """What should be put in the prompt, if anything. The request is then spent."""
        text, self._prompt = self._prompt, ""
        return text

    def take_editor(self) -> bool:
        """Whether the editor is wanted. The request is then spent."""
        wanted, self._wants_editor = self._wants_editor, False
        return wanted


class Workspace:
    def __init__(self) -> None:
        self.notes = Notes()
        self.calculator = Calculator(self.notes)
        self.history = History(self.remember, self.restore)
        self.check = BackgroundCheck(self.calculator)
        self.fixing = Fixing(self.calculator, self.history, self.check, self.notes)
        self.pages = Pages()
        self.tables = Tables(self.calculator, self.notes, self.pages)
        self.solving = Solving(self.calculator, self.notes, self.pages, self.tables)
        self.labelling = Labelling(self.calculator, self.notes)
        self.settings = Settings(self.notes)
        self.walk = SampleWalk(self.calculator, self.notes)
        self.audit = Audit(self.calculator)
        self.requests = Requests()
        # Short names for what nearly every file uses.
        self.machine = self.calculator.machine
        self.say = self.notes.say
        self.warn = self.notes.warn

    @property
    def state(self) -> State:
        return self.machine.state

    @property
    def card(self) -> Card | None:
        return self.calculator.card

    def remember(self) -> SessionSnapshot:
        return self.calculator.remember()._replace(walk=self.walk.place)

    def restore(self, snapshot: SessionSnapshot) -> None:
        self.calculator.restore(snapshot)
        self.walk.go_to(snapshot.walk)
