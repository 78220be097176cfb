"""What `:help`, completion and the hint line say about keys."""

import re
from collections.abc import Mapping
from functools import cache

from rich.console import Group
from rich.text import Text

from rpn_reliability.errors import unknown
from rpn_reliability.machine.instructions import BY_CODE, Instruction
from rpn_reliability.machine.keyboard.keys import Control, GoToStep, Key, LabelKey, key_name
from rpn_reliability.machine.keyboard.spellings import ALIASES
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.operations import Kind, Lift
from rpn_reliability.reports.card_pages import KEY_STYLE, grid, section
from rpn_reliability.tui.session.workspace import Page, Workspace

_BASICS = (
    ("2 3 +", "Numbers go on a stack, and a key works on the last ones. Enter sends the line."),
    (":card", "Picks a program. Its keys A to E (F1-F5) and a to e (Shift) appear below the "
     "display. ↑ in a legend parts the numbers to key first, and → marks what comes out."),
    ("20 1 A", "Keys 20 and 1, then presses A. R/S (F8) asks for a program's next answer."),
    ("✓ ≈ ✗ ?", "The answer agrees with the exact one, is within the card's tolerance, differs, "
     "or could not be followed."),
    ("DSP 4", "Shows four decimals. STO 1 and RCL 1 store and recall. :help keys lists the rest."),
    ("Tab", "Completes a key and explains it. Up and Down bring back earlier lines."),
    ("Ctrl-C", "Stops a running program, and R/S resumes it."),
    ("PRGM", "Turns keys into program steps, until RUN. SST (F7), BST and DEL move and delete."),
)  # fmt: skip
FAMILIES = {
    "STO": "store x in a register: 0-9, A-E, I or (i)",
    "RCL": "recall a register: 0-9, A-E, I or (i)",
    "STO+": "add x to register 0-9 or (i)",
    "STO-": "subtract x from register 0-9 or (i)",
    "STO*": "multiply register 0-9 or (i) by x",
    "STO/": "divide register 0-9 or (i) by x",
    "DSP": "set the decimals shown: 0-9 or (i)",
    "LBL": "mark a place in a program: 0-9, A-E or a-e",
    "GTO": "go to a label, to (i), or with .nnn to a step",
    "GSB": "call a label, or (i), as a subroutine",
    "SF": "set flag 0-3",
    "CF": "clear flag 0-3",
    "F?": "do the next step if flag 0-3 is set",
}
_LIFTS = {Lift.ENABLE: "enabled", Lift.DISABLE: "disabled", Lift.KEEP: "left as it was"}


@cache
def key_summaries() -> dict[str, str]:
    """A line for each key, with the likes of STO 0 to STO 9 as one."""
    singles = {
        each.name: each.meaning
        for each in BY_CODE.values()
        if each.mnemonic not in FAMILIES and not each.name.isdigit()
    }
    return FAMILIES | singles | {control.name: control.value for control in Control}


def meaning(key: Key, workspace: Workspace) -> str:
    if isinstance(key, Control):
        return key.value
    if isinstance(key, GoToStep):
        return f"move to step {key.step:03}"
    if isinstance(key, Instruction):
        is_storage = key.mnemonic.startswith(("STO", "RCL"))
        name = (
            workspace.card.keycard.registers.get(key.operand)
            if is_storage and workspace.card
            else None
        )
        return f"{key.meaning}: {name}" if name else key.meaning
    hint = workspace.card.hints.get(key.label) if workspace.card else None
    return hint or meaning(workspace.machine.meaning(key), workspace)


def _key_page(key: Key, workspace: Workspace) -> Page:
    rows = [("does", meaning(key, workspace))]
    if isinstance(key, Instruction):
        spellings = dict.fromkeys([key.printed, *ALIASES.get(key.name, "").split()])
        rows += [
            ("also written", "  ".join(spellings)),
            ("key codes", f"HP-67 {key.hp67_keys}, HP-97 {key.hp97_keys}"),
        ]
        if key.operation.kind is not Kind.ENTRY:
            rows.append(("stack lift", _LIFTS[key.operation.lift]))
        if key.operation.saves_last_x:
            rows.append(("LAST X", "takes the old x"))
    elif isinstance(key, LabelKey) and workspace.card:
        if legend := workspace.card.legends.get(key.label):
            rows.append(("label", legend))
        mention = re.compile(r"[Pp]ress a\b" if key.label == "a" else rf"\b{key.label}\b")
        rows += [("", text) for text in workspace.card.keycard.instructions if mention.search(text)]
    return Page(key_name(key), grid(rows, KEY_STYLE), full=False)


def help_page(topic: str, workspace: Workspace, commands: Mapping[str, tuple[str, str]]) -> Page:
    if not topic:
        basics = (*_BASICS[:2], ("Commands", " ".join(commands)), *_BASICS[2:])
        rows = (
            (name, f"{argument}  {text}".strip()) for name, (argument, text) in commands.items()
        )
        return Page(
            "Help", Group(grid(basics, KEY_STYLE), section("Commands", grid(rows, KEY_STYLE)))
        )
    if topic.lower() == "keys":
        return Page("Keys", grid(key_summaries().items(), KEY_STYLE))
    name = topic if topic.startswith(":") else f":{topic}"
    if name in commands:
        argument, text = commands[name]
        return Page(name, grid([(f"{name} {argument}", text)], KEY_STYLE), full=False)
    if topic.startswith(":"):
        raise unknown("command", topic, commands)
    if topic.upper() in FAMILIES:
        return Page(topic.upper(), Text(FAMILIES[topic.upper()]), full=False)
    words = read_keys(topic)
    return _key_page(words[0].keys[0], workspace) if words else help_page("", workspace, commands)
