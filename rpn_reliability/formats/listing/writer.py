"""Writes text listings: plain, or numbered with key codes, to key into a real calculator."""

from rpn_reliability.formats.datafile import assignments
from rpn_reliability.formats.keycodes import keys_on
from rpn_reliability.formats.names import SHIFT_KEYS
from rpn_reliability.formats.program import DIRECTIVE, Program, write_status
from rpn_reliability.machine.instructions import BY_CODE, Instruction

_PRESETS_A_LINE = 5
# Without a key code, a reader would doubt these names.
_CLEARER_NAMES = {"->R": "P->R"}


def _step_text(step: int, instruction: Instruction, style: str) -> str:
    if style == "plain":
        return f"{_CLEARER_NAMES.get(instruction.name, instruction.name):<10}"
    name = instruction.printed
    if style == "hp67":
        name = f"{SHIFT_KEYS.get(instruction.hp67_keys[:2], ' ')} {instruction.name}"
    return f"{step:03}  {name:<11} {keys_on(style, instruction):>9} "


def _headings(program: Program, step: int) -> list[str]:
    """Prose that would be read back as a directive gets a second mark."""
    lines = []
    for text in program.headings.get(step, ()):
        mark = "##" if DIRECTIVE.fullmatch(text) else "#"
        lines.append(f"{mark} {text}".rstrip())
    return lines


def write_listing(program: Program, style: str = "plain") -> str:
    """The style is `plain`, `hp67` or `hp97`."""
    lines = [] if style == "plain" else [f"HP-{style[2:]}"]
    if program.title:
        lines.append(f"# title: {program.title}")
    if program.status:
        lines.append(f"# status: {write_status(program.status)}")
    lines += [f"# key {key}: {legend}" for key, legend in program.legends.items()]
    presets = assignments(program.registers)
    for start in range(0, len(presets), _PRESETS_A_LINE):
        lines.append(f"# preset: {', '.join(presets[start : start + _PRESETS_A_LINE])}")
    for step, code in enumerate(program.steps, 1):
        if step in program.headings and step > 1:
            lines.append("")
        lines += _headings(program, step)
        comment = f" # {program.comments[step]}" if step in program.comments else ""
        lines.append((_step_text(step, BY_CODE[code], style) + comment).rstrip())
    lines += _headings(program, len(program.steps) + 1)
    return "\n".join(lines) + "\n"
