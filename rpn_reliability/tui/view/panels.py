"""The contents of the stack, register, program and tape panels, as lines of text."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import islice, takewhile
from textwrap import wrap

from rich.text import Text

from rpn_reliability.cards.crosscheck.events import CardLoaded
from rpn_reliability.cards.keycard.card import has_bundled_listing
from rpn_reliability.cards.library.catalog import bundled_keycards, own_cards
from rpn_reliability.cards.library.own_folder import OwnCard
from rpn_reliability.machine import registers as storage
from rpn_reliability.machine.audit.findings import audit_of
from rpn_reliability.machine.display import written
from rpn_reliability.machine.instructions import BY_CODE
from rpn_reliability.machine.numeric.arithmetic import ZERO
from rpn_reliability.machine.state import STEPS
from rpn_reliability.reports.card_pages import KEY_STYLE
from rpn_reliability.text import printable
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view.boxes import hanging, wrapped
from rpn_reliability.tui.view.clicks import EnterLine, clickable
from rpn_reliability.wording import number

_NAME_WIDTH = 9
UNSOUND_STYLE = "not bold dim bright_black"
LOSS_MARK = "<- loses"


def as_written(cells: str) -> str:
    """With the digits that the display would show: `3600` for `3.600 03`."""
    text = written(cells)
    return number(float(text)) if "e" in text else text


def _level(name: str, cells: str, style: str = "", unsound: Sequence[int] = ()) -> Text:
    # The digits that the audit dims must stay in their places.
    digits = written(cells) if unsound else as_written(cells)
    value = Text(digits if digits.startswith("-") else f" {digits}", style)
    if unsound:
        mantissa = value.plain.partition("e")[0]
        value.stylize(UNSOUND_STYLE, unsound[0], len(mantissa))
    return Text.assemble((f"{name:<5}", "dim"), value)


def stack(workspace: Workspace) -> list[Text]:
    """T, Z, Y, X and LSTX, in that order."""
    state = workspace.state
    x = state.entry.show() if state.entry else state.shown(state.x)
    audit = audit_of(state)
    return [
        _level("T", state.shown(state.t)),
        _level("Z", state.shown(state.z)),
        _level("Y", state.shown(state.y)),
        _level("X", x, "bold", audit.unsound_cells(x) if audit else []),
        _level("LSTX", state.shown(state.lastx), "dim"),
    ]


def stack_in_a_line(workspace: Workspace) -> Text:
    levels = (" ".join(line.plain.split()) for line in stack(workspace)[:4])
    return Text(f"Stack: {'   '.join(levels)}", "dim")


def _runs_own_listing(workspace: Workspace) -> bool:
    card = workspace.card
    if card is None or card.other_listing:
        return False
    if card.keycard.twin and not has_bundled_listing(card):
        return False
    return workspace.state.program == workspace.machine.loaded_program


def _registers_at_load(workspace: Workspace) -> Sequence[Decimal]:
    """A card that is not checked has no journal, but its first line knows what came before."""
    journal, start = workspace.calculator.journal, workspace.calculator.notebook.start
    if journal and isinstance(journal.oldest, CardLoaded):
        return journal.oldest.registers
    return (start.state if start else workspace.state).registers


def _labels(workspace: Workspace, is_spoiled: bool) -> dict[str, str]:
    """The card's names for its registers, but not for a value that was there before the card.

    After a slip, such as a stray STO, no label is sure. Nor is it under any other listing.
    """
    card, values = workspace.card, workspace.state.registers
    if card is None or is_spoiled or not any(values) or not _runs_own_listing(workspace):
        return {}
    left_over = dict(zip(storage.NAMES, _registers_at_load(workspace), strict=True))
    # What the card itself stored as it was loaded is not left over.
    left_over |= {storage.NAMES[n]: ZERO for n in card.program.registers}
    held = {
        name
        for name, value in zip(storage.NAMES, values, strict=True)
        if value and value != left_over.get(name)
    }
    return {name: label for name, label in card.keycard.registers.items() if name in held}


def _register_lines(workspace: Workspace, numbers: list[int], labels: dict[str, str]) -> list[Text]:
    state = workspace.state
    values = {storage.NAMES[n]: as_written(state.shown(state.registers[n])) for n in numbers}
    width = max(map(len, values.values()), default=0)
    return [
        Text.assemble(
            (f"{name:<2}", KEY_STYLE), f"{value:>{width + 1}} ", (labels.get(name, ""), "dim")
        )
        for name, value in values.items()
    ]


def every_register(workspace: Workspace, is_spoiled: bool) -> list[Text]:
    secondary = [n for n in range(len(storage.NAMES)) if n not in storage.PRIMARY]
    labels = _labels(workspace, is_spoiled)
    return _register_lines(workspace, [*storage.PRIMARY, *secondary], labels)


def registers(workspace: Workspace, height: int, is_spoiled: bool) -> list[Text]:
    """The registers that are in use. If not all fit, those that the card names are kept first."""
    labels = _labels(workspace, is_spoiled)
    wanted = [n for n, value in enumerate(workspace.state.registers) if value]
    if len(wanted) <= height:
        return _register_lines(workspace, wanted, labels)
    named = [n for n in wanted if storage.NAMES[n] in labels]
    unnamed = [n for n in wanted if n not in named]
    shown = sorted([*named, *unnamed][: height - 1])
    return [
        *_register_lines(workspace, shown, labels),
        Text(f"{len(wanted) - len(shown)} more: :regs", "dim"),
    ]


def _step_lines(workspace: Workspace, step: int, width: int, lossy: bool) -> tuple[list[Text], int]:
    """A step with the comments that belong to it, and which of those lines is the step's own."""
    state, program = workspace.state, workspace.calculator.program
    current = step == state.step
    mark = "●" if step in workspace.machine.runner.breakpoints else " "
    line = Text.assemble((mark, "red"), "▶" if current else " ", (f"{step:03} ", "dim"))
    if step:
        instruction = BY_CODE[state.program[step - 1]]
        is_label = instruction.mnemonic == "LBL"
        style = "dim" if step > len(program.steps) else ""
        line.append(f"{instruction.name:<{_NAME_WIDTH}}", KEY_STYLE if is_label else style)
        if state.editing:
            line.append(f"{instruction.hp67_keys:>8} ", style)
    if current:
        line.stylize("reverse", 1)
    if lossy:
        line.append(LOSS_MARK, "bold yellow")
    heading = " ".join(program.headings.get(step, ()))
    above = [Text(f"  {part}", "dim") for part in wrap(heading, max(width - 3, 8))]
    comment = program.comments.get(step, "")
    below = []
    if len(comment) < width - len(line):
        line.append(f" {comment}", "dim")
    else:
        below = [Text(f"      {part}", "dim") for part in wrap(comment, max(width - 7, 8))]
    return [*above, line, *below], len(above)


def program(workspace: Workspace, width: int, height: int) -> list[Text]:
    """The steps around the current one, or around the one that the audit blames."""
    state = workspace.state
    lines: list[Text] = []
    cursor = 0
    audit = audit_of(state)
    lossy = audit.step if audit and not audit.step_has_moved else None
    is_stepping = workspace.machine.mid_run
    middle = state.step if lossy is None or is_stepping else lossy
    for step in range(max(0, middle - height), min(STEPS, middle + height) + 1):
        own, offset = _step_lines(workspace, step, width, step == lossy)
        if step == middle:
            cursor = len(lines) + offset
        lines += own
    first = max(0, min(cursor - height // 2, len(lines) - height))
    return lines[first : first + height]


def tape(workspace: Workspace, height: int) -> list[Text]:
    latest = list(islice(reversed(workspace.machine.printer.tape), max(height, 0)))
    return [Text(line.text) for line in reversed(latest)]


def newly_printed(workspace: Workspace, most: int) -> list[Text]:
    """The end of what the last line printed. In MAN, that is not the echo of a table's keys."""
    past, printer = workspace.history.past, workspace.machine.printer
    if not past:
        return []
    tape_before = past[-1].snapshot.tape
    last_before = tape_before[-1] if tape_before else None
    latest = islice(reversed(printer.tape), most)
    lines = list(takewhile(lambda line: line is not last_before, latest))
    if printer.mode == "MAN" and workspace.calculator.table_sources:
        lines = [line for line in lines if line.value is not None]
    return [Text(line.text) for line in reversed(lines)]


def needs_listing(workspace: Workspace) -> bool:
    """Whether the user is at work on the program's steps."""
    machine, state = workspace.machine, workspace.state
    return bool(
        state.editing
        or state.program != machine.loaded_program
        or (machine.mid_run and not machine.running)
        or machine.runner.breakpoints
        or workspace.audit.is_on
    )


def _own_card_line(cursor: str, word: str, own: OwnCard | None) -> Text:
    """The file may have gone since the list was opened."""
    if own is None:
        name, about = printable(word), "(no longer there)"
    else:
        name, about = own.name, own.description
        if own.hidden_by:
            about += printable(f" (choose it here: {own.hidden_by})")
    return Text.assemble(cursor, ("own ", "dim"), (f"{name:<15} ", KEY_STYLE), about)


def card_list(names: list[str], picked: int, width: int) -> list[list[Text]]:
    """The rows of each card. A summary that is too long goes on in the next row."""
    own = own_cards()
    cards = []
    for index, name in enumerate(names):
        cursor = "▶" if index == picked else " "
        if keycard := bundled_keycards().get(name):
            mark = Text.assemble(f"{cursor}{keycard.number:>3} ", (f"{name:<16}", KEY_STYLE))
            rows = hanging(mark, wrapped(Text(keycard.summary), max(width - len(mark), 12)))
        else:
            rows = [_own_card_line(cursor, name, own.get(name))]
            rows[0].truncate(width, overflow="ellipsis")
        for row in rows:
            row.stylize(clickable(EnterLine(f":card {name}"), "reverse" if index == picked else ""))
        cards.append(rows)
    return cards
