"""Warnings about lines without step numbers that are steps, but may be meant as something else."""

from itertools import pairwise

from rpn_reliability.errors import quoted
from rpn_reliability.formats.listing.run_on import split_steps
from rpn_reliability.formats.listing.step_lines import StepLine
from rpn_reliability.formats.names import named
from rpn_reliability.machine.instructions import BY_NAME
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


def title_notes(line: int, body: StepLine, has_title: bool) -> list[str]:
    """The only line of steps above the first label is warned of if it could be a title."""
    text = body.code_text
    steps = [named(step) for step in split_steps(text)] or [body.likely_step]
    if any(step and step.operand for step in steps) or body.is_confirmed:
        return []
    opens = body.likely_step is not None and body.likely_step.name in _OPENING_STEPS
    if (opens and not text.istitle()) or text in _OPENING_STEPS or (has_title and text in BY_NAME):
        return []
    return [
        f"line {line}: {quoted(text)} was read as a step, but stands alone above the first label: "
        "if it is a title, put # before it"
    ]
