"""Warnings about lines without step numbers that are steps, but may be meant as something else."""

import re
from itertools import pairwise

from rpn_reliability.errors import quoted
from rpn_reliability.formats.listing.bullets import BULLET
from rpn_reliability.formats.listing.prose import is_capitalised, is_ending
from rpn_reliability.formats.listing.run_on import split_steps
from rpn_reliability.formats.listing.step_lines import StepLine
from rpn_reliability.formats.names import named
from rpn_reliability.machine.instructions import BY_NAME, Instruction
from rpn_reliability.machine.keyboard.spellings import squeezed
from rpn_reliability.machine.keyboard.words import number_keys
from rpn_reliability.machine.state import ANGLES, NOTATIONS

# Programs do start with these, and nobody calls a program so.
_OPENING_STEPS = (
    *"0123456789+-*/",
    *ANGLES,
    *NOTATIONS,
    "CLX",
    "CLREG",
    "P<>S",
    "ENTER",
    "R/S",
    "RTN",
)


def line_number_notes(runs: dict[int, list[str]]) -> list[str]:
    """Lines of several steps are warned of if they seem to be numbered."""
    numbered = [line for line, steps in runs.items() if number_keys(steps[0])]
    if not numbered:
        return []
    line = numbered[0]
    number, step, *_ = runs[line]
    is_before_label = line == min(runs) and StepLine(step).is_label
    if not is_before_label and len(numbered) <= max(1, len(runs) / 2):
        return []
    return [
        f"line {line}: the {number} before {quoted(step)} was read as digits to key in: if it and "
        "the like are line numbers, number the steps 1, 2, 3 and so on, or not at all"
    ]


def key_code_notes(bodies: dict[int, StepLine]) -> list[str]:
    """In a listing of names, numbers in a row are warned of if they could be key codes."""
    worded = [(line, body) for line, body in bodies.items() if body.words]
    for (line, body), (_, below) in pairwise(worded):
        if all(len(each.words) == 1 and each.is_only_a_code for each in (body, below)):
            return [
                f"line {line}: {body.code_text} and {below.code_text} were read as digits to key "
                "in: if they are key codes, put HP-67 or HP-97 on a line above them, and write "
                "every step as a code"
            ]
    return []


def plus_notes(line: int, number: str) -> list[str]:
    """A number's plus sign is warned of, since it makes no step."""
    if not squeezed(number).startswith("+"):
        return []
    return [
        f"line {line}: the plus sign of {quoted(number)} makes no step: to add the number, "
        "write + on a line of its own below it"
    ]


def joined_number_notes(line: int, before: str, number: str) -> list[str]:
    """Two numbers in a row are warned of, unless they are one number written key by key."""
    if not before or len(before + number) <= 2 or "." in (before, number):
        return []
    return [
        f"line {line}: {before} and {number} make one number: if they are two, put ENTER between "
        "them"
    ]


def prose_doubt(body: StepLine, last: Instruction | None) -> str:
    """What else a step could be that stands where prose may. `last` is the step before it."""
    starts_sentence = body.words[0].istitle() or body.words[0].isdigit()
    if is_ending(last) and starts_sentence and body.has_loose_comment:
        return "it could also be a sentence"
    is_item = BULLET.fullmatch(body.code_text) and not named(body.code_text)
    if is_item and (last is None or last.name == "RTN") and not body.is_label:
        return "it could also be a bullet before a remark"
    return ""


def could_be_title(body: StepLine) -> bool:
    """Whether someone might call a program or a routine by this line of steps."""
    text = body.code_text
    steps = [named(step) for step in split_steps(text)] or [body.likely_step]
    if any(step and step.operand for step in steps) or body.is_confirmed:
        return False
    if text in _OPENING_STEPS:
        return False
    opens = body.likely_step is not None and body.likely_step.name in _OPENING_STEPS
    return text.istitle() or not opens


def _is_word(body: StepLine) -> bool:
    """Short names such as sin are small on the keyboard too."""
    is_small = re.fullmatch("[a-z]{4,}", body.code_text)
    return bool((is_small or is_capitalised(body)) and body.bare_name())


def _is_unlike(body: StepLine, bodies: dict[int, StepLine]) -> bool:
    """Whether the step is written as a word, among steps that are mostly in capitals."""
    capitals = (each.code_text.isupper() for each in bodies.values())
    return _is_word(body) and sum(map(_is_word, bodies.values())) <= sum(capitals)


def looks_like_heading(
    line: int, bodies: dict[int, StepLine], below: StepLine, last: Instruction | None
) -> bool:
    """Whether a line that starts a routine is set off from the steps, or is not written like them.

    `last` is the step before it.
    """
    body = bodies[line]
    if last and body.has_loose_comment:
        return False
    has_gap_above = not last or line - 1 not in bodies
    has_gap_below = line + 1 not in bodies and bodies.get(line + 2) is below
    is_set_off = has_gap_above and (below.starts_with_label or has_gap_below)
    if last and not is_ending(last):
        return is_set_off and below.starts_with_label and _is_unlike(body, bodies)
    return is_set_off or _is_unlike(body, bodies)


def title_notes(line: int, body: StepLine, has_title: bool) -> list[str]:
    """A line of steps that stands where a title would is warned of if it could be one."""
    if not could_be_title(body) or (has_title and body.code_text in BY_NAME):
        return []
    return [
        f"line {line}: {quoted(body.code_text)} was read as a step, but stands where a title "
        "would: if it is one, put # before it"
    ]
