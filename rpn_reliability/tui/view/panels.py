"""The contents of the stack, register, program and tape panels, as lines of text."""

from itertools import islice
from textwrap import wrap

from rich.text import Text

from rpn_reliability.cards.library.catalog import bundled_keycards, own_cards
from rpn_reliability.cards.library.own_folder import OwnCard
from rpn_reliability.machine import registers as storage
from rpn_reliability.machine.audit.findings import audit_of
from rpn_reliability.machine.display import compact
from rpn_reliability.machine.instructions import BY_CODE
from rpn_reliability.machine.state import STEPS
from rpn_reliability.reports.card_pages import KEY_STYLE
from rpn_reliability.text import printable
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view.clicks import EnterLine, clickable

_NAME_WIDTH = 9
UNSOUND_STYLE = "not bold dim bright_black"
LOSS_MARK = "<- loses"


def stack(workspace: Workspace) -> list[Text]:
    state = workspace.state
    x = state.entry.show() if state.entry else state.shown(state.x)
    levels = [(name, state.shown(getattr(state, name.lower())), "") for name in "TZY"]
    levels += [("X", x, "bold"), ("LSTX", state.shown(state.lastx), "dim")]
    lines = [Text.assemble((f" {name:<5}", "dim"), (cells, style)) for name, cells, style in levels]
    audit = audit_of(state)
    for cell in audit.unsound_cells(x) if audit else ():
        place = len(lines[3]) - len(x) + cell
        lines[3].stylize(UNSOUND_STYLE, place, place + 1)
    return lines


def stack_in_a_line(workspace: Workspace) -> Text:
    levels = (" ".join(line.plain.split()) for line in stack(workspace)[:4])
    return Text.assemble((" Stack: ", "bold"), "   ".join(levels), style="dim")


def _register_lines(workspace: Workspace, numbers: list[int]) -> list[Text]:
    state, names = workspace.state, workspace.card.keycard.registers if workspace.card else {}
    values = {storage.NAMES[n]: compact(state.shown(state.registers[n])) for n in numbers}
    width = max(map(len, values.values()), default=0)
    return [
        Text.assemble(
            (f" {name:<2}", KEY_STYLE), f"{value:>{width + 1}} ", (names.get(name, ""), "dim")
        )
        for name, value in values.items()
    ]


def every_register(workspace: Workspace) -> list[Text]:
    secondary = [n for n in range(len(storage.NAMES)) if n not in storage.PRIMARY]
    return _register_lines(workspace, [*storage.PRIMARY, *secondary])


def registers(workspace: Workspace, height: int) -> list[Text]:
    """Those in use or named by the card. If they do not all fit, the empty ones give way."""
    names, values = (
        workspace.card.keycard.registers if workspace.card else {},
        workspace.state.registers,
    )
    wanted = [n for n, name in enumerate(storage.NAMES) if values[n] or name in names]
    if not wanted:
        return [Text(" all empty", "dim")]
    if len(wanted) <= height:
        return _register_lines(workspace, wanted)
    shown = sorted(sorted(wanted, key=lambda n: not values[n])[: height - 1])
    return [
        *_register_lines(workspace, shown),
        Text(f" {len(wanted) - len(shown)} more: :regs", "dim"),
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
    comment, below = program.comments.get(step, ""), []
    if len(comment) < width - len(line):
        line.append(f" {comment}", "dim")
    else:
        below = [Text(f"      {part}", "dim") for part in wrap(comment, max(width - 7, 8))]
    return [*above, line, *below], len(above)


def program(workspace: Workspace, width: int, height: int) -> list[Text]:
    """The steps around the current one, or around the one that the audit blames."""
    state = workspace.state
    if not workspace.calculator.program.steps and not state.editing and not state.step:
        return [Text(" None. :card loads one,", "dim"), Text(" and PRGM records one.", "dim")]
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
    name, about = (own.name, own.description) if own else (printable(word), "(no longer there)")
    rival = printable(f" (choose it here: {own.hidden_by})") if own and own.hidden_by else ""
    return Text.assemble(cursor, ("own ", "dim"), (f"{name:<15} ", KEY_STYLE), about, rival)


def card_list(names: list[str], picked: int, width: int) -> list[Text]:
    """A summary that would not fit in the width gives way to the card's title."""
    lines, own = [], own_cards()
    for index, name in enumerate(names):
        cursor = "▶" if index == picked else " "
        if keycard := bundled_keycards().get(name):
            line = Text.assemble(f"{cursor}{keycard.number:>3} ", (f"{name:<16}", KEY_STYLE))
            fits = len(line) + len(keycard.summary) <= width
            line.append(keycard.summary if fits else keycard.title)
        else:
            line = _own_card_line(cursor, name, own.get(name))
            line.truncate(width, overflow="ellipsis")
        line.stylize(clickable(EnterLine(f":card {name}"), "reverse" if index == picked else ""))
        lines.append(line)
    return lines
