"""The calculator as a library."""

from rpn_reliability.machine.core import MAX_STEPS, Machine
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.snapshot import Snapshot, snapshot


class Calculator:
    """An HP-67/97, just switched on.

    >>> calculator = Calculator()
    >>> calculator.load_listing("LBL A\\nx^2\\nPI\\n*\\nRTN")
    >>> calculator.press("3 A")
    >>> calculator.snapshot()["x"]
    '28.27433389'
    """

    def __init__(self, *, max_steps: int = MAX_STEPS) -> None:
        """Any run is stopped after `max_steps` steps."""
        self._machine = Machine()
        self._max_steps = max_steps

    def load_listing(self, text: str) -> None:
        """Load the text of a listing. A bad one raises InputError and changes nothing."""
        from rpn_reliability.formats.listing.reader import read_listing

        program = read_listing(text)
        self._machine.load_program(program.steps, program.status, program.registers)

    def press(self, keys: str) -> None:
        """Press a line of keys. An Error is a state of the display, not an exception.

        An unknown word raises InputError and presses nothing. A run that reaches the step limit
        raises StepLimitError, and the rest of the line is not pressed.
        """
        self._machine.enter(read_keys(keys), self._max_steps)

    def snapshot(self) -> Snapshot:
        """The display, stack, registers, flags, step, printed values, program and Error."""
        return snapshot(self._machine)
