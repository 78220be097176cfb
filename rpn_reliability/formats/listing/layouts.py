"""Tells how the lines of a listing are laid out.

Listings put their fields in any order, and `51` can be a byte, a code of either model or a
comment. So the lines on which name and code agree vote, and all are read in the winning layout.
"""

from collections.abc import Sequence

from rpn_reliability.errors import InputError
from rpn_reliability.formats.keycodes import MODELS
from rpn_reliability.formats.listing.step_lines import NAMES_ONLY, PAIRED, Layout, StepLine


def _codes_only(lines: Sequence[StepLine], hint: str, numbered: bool) -> Layout | None:
    read = {model: [line.bare_code(model) for line in lines] for model in MODELS}
    counts = {model: sum(map(bool, found)) for model, found in read.items()}
    model = max(MODELS, key=lambda each: (counts[each], each == hint))
    # Without step numbers, a lone 51 is a number unless codes of several keys stand near it.
    long_codes = any(
        found and len(line.words) > 1 for line, found in zip(lines, read[model], strict=True)
    )
    if counts[model] <= sum(bool(line.bare_name()) for line in lines) or not (
        numbered or long_codes
    ):
        return None
    if counts["hp67"] == counts["hp97"] and read["hp67"] != read["hp97"] and not hint:
        raise InputError("the key codes fit both models: put HP-67 or HP-97 on a line above them")
    return Layout("code", model)


def _byte_fits(line: StepLine) -> bool:
    found = line.bare_name(1, loose=True)
    if found is None:
        return line.byte is not None and len(line.words) == 1 and not line.words[0].isdigit()
    return found.instruction is line.byte


def vote(lines: Sequence[StepLine], hint: str, numbered: bool) -> Layout:
    """The layout of a listing. The hint is the model that its heading names, if any."""
    votes = {layout: sum(bool(line.agreeing(layout)) for line in lines) for layout in PAIRED}
    layout = max(PAIRED, key=lambda each: (votes[each], each.model == hint))
    if votes[layout] > sum(bool(line.bare_name()) for line in lines) / 3:
        return layout
    if sum(map(_byte_fits, lines)) > len(lines) / 3:
        return Layout(byte=True)
    return _codes_only(lines, hint, numbered) or NAMES_ONLY
