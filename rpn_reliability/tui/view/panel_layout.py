"""Sets the stack, the tape, the registers and the program beside or below each other."""

from rich.text import Text

from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import panels
from rpn_reliability.tui.view.boxes import fitted, heading, padded

LEAST_HEIGHT = 5
"""A heading, and the four levels of the stack."""
_STACK_WIDTH, _STACK_HEIGHT = 21, 6
_REGISTERS_WIDTH = 33
_THREE_COLUMNS = 76
"""The width from which the stack, the registers and the program fit side by side."""
_THREE_COLUMNS_EDITING = 100
"""The same in PRGM mode, where the steps have their key codes."""
_LEAST_LISTING = 8


def _side_by_side(columns: list[list[Text]], height: int) -> list[Text]:
    """Each column is as wide as its heading."""
    widths = [column[0].cell_len for column in columns]
    rows = zip(*(padded(column, height) for column in columns), strict=True)
    return [Text("  ").join(map(fitted, row, widths)) for row in rows]


class PanelLayout:
    def __init__(self, workspace: Workspace, width: int, is_under_guide: bool) -> None:
        """Under a card's guide the tape has a place of its own, and the listing comes last."""
        self._workspace, self._width, self._is_under_guide = workspace, width, is_under_guide
        state = workspace.state
        self.has_program = bool(workspace.calculator.program.steps or state.editing or state.step)
        self.has_tape = bool(workspace.machine.printer.tape) and not is_under_guide
        self._has_registers = any(state.registers) or workspace.pages.pinned

    @property
    def numbers_height(self) -> int:
        """What the whole stack needs, with every register that is in use beside it."""
        in_use = [value for value in self._workspace.state.registers if value]
        return max(_STACK_HEIGHT, 1 + len(in_use))

    def tape(self, lines: list[Text], width: int) -> list[Text]:
        title = f"Tape {self._workspace.machine.printer.mode}"
        return [heading(title, width), *lines] if lines else []

    def _stack(self, width: int, height: int) -> list[Text]:
        levels = panels.stack(self._workspace)
        if height <= len(levels):
            # LSTX is left out first, and then the levels from T down. X always stays.
            rows = max(height - 1, 1)
            levels = levels[:-1][-rows:]
        column = [heading("Stack", width), *levels]
        if self.has_tape:
            column += self.tape(panels.tape(self._workspace, height - len(column) - 1), width)
        return column

    def _registers(self, width: int, height: int) -> list[Text]:
        is_spoiled = self._workspace.check.results.slips.began is not None
        lines = panels.registers(self._workspace, height - 1, is_spoiled)
        return [heading("Registers", width), *(lines or [Text("all empty", "dim")])]

    def _program(self, width: int, height: int) -> list[Text]:
        return [heading("Program", width), *panels.program(self._workspace, width, height - 1)]

    def _columns(self, height: int, has_registers: bool, has_program: bool) -> list[Text]:
        spare = self._width - _STACK_WIDTH - 2
        has_registers = has_registers and spare >= _STACK_WIDTH
        stack_width = _STACK_WIDTH if has_program or has_registers else self._width
        columns = [self._stack(stack_width, height)]
        if has_registers:
            width = min(spare // 2, _REGISTERS_WIDTH) if has_program else spare
            columns.append(self._registers(width, height))
            spare -= width + 2
        if has_program and spare >= 16:
            columns.append(self._program(spare, height))
        return _side_by_side(columns, height)

    def _listing_below(self, height: int) -> int:
        """How many rows the listing gets below the numbers, or 0 if that would be too few."""
        numbers = height if self.has_tape else self.numbers_height
        if not self._is_under_guide:
            numbers = max(min(numbers, height // 2), _STACK_HEIGHT)
        return height - numbers - 1 if height - numbers > _LEAST_LISTING else 0

    def useful_height(self, most: int) -> int:
        """How many of these rows it would fill."""
        if self.has_tape or (self.has_program and self._has_room_for_listing(most)):
            return most
        return min(self.numbers_height, most)

    def _has_room_for_listing(self, height: int) -> bool:
        if not self._is_under_guide:
            return True
        if self._width >= _THREE_COLUMNS:
            return height >= _LEAST_LISTING
        return self._listing_below(height) > 0

    def rows(self, height: int) -> list[Text]:
        has_registers, width = self._has_registers, self._width
        is_narrow = width < _THREE_COLUMNS
        listed = self._listing_below(height)
        if self.has_program and is_narrow and listed:
            above = self._columns(height - listed - 1, has_registers, has_program=False)
            return [*above, Text(), *padded(self._program(width, listed), listed)]
        if self._is_under_guide:
            fits_listing = not is_narrow and height >= _LEAST_LISTING
            return self._columns(height, has_registers, self.has_program and fits_listing)
        needed = _THREE_COLUMNS_EDITING if self._workspace.state.editing else _THREE_COLUMNS
        if self.has_program and width < needed:
            has_registers = False
        return self._columns(height, has_registers, self.has_program)
