"""How far the user of a card has come, in a few words that the screen can keep."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.checker import Checker
from rpn_reliability.cards.crosscheck.names import RowNames
from rpn_reliability.cards.crosscheck.new_table import Sample
from rpn_reliability.cards.crosscheck.numbers import Number, Source
from rpn_reliability.cards.crosscheck.twin import InputList
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.library.catalog import bundled_keycards
from rpn_reliability.cards.pack.shared.diagram import MOST_BLOCKS, SOUGHT, Diagram
from rpn_reliability.machine.operations import LEVELS
from rpn_reliability.reports.report import Box, Branches, Chain, Frame, Shape
from rpn_reliability.wording import counted, number

_LAST_NUMBERS = 8
_LAST_ROWS = 3
_MOST_DRAWN = 40
_MOST_COPIES_DRAWN = 4


class Piece(NamedTuple):
    """A part of a block diagram that stands by itself on the stack."""

    value: float
    is_joined: bool
    """Whether it is the latest result. The other pieces are still to be joined to that."""
    shape: Shape | None
    """None if it is too large to draw."""
    text: str
    """In one line, such as "series(parallel(0.97, 0.92), 0.995)"."""
    target: float | None = None
    """If there is one, `value` is what the block marked ? needs for the diagram to reach it."""


class Progress(NamedTuple):
    steps: tuple[int, ...] = ()
    """The numbers of the instructions that may be followed next."""
    entered: str = ""
    """The problem's numbers, with the end of each list."""
    waiting: str = ""
    """The numbers that were typed and wait for a key."""
    is_finished: bool = False
    """Whether the instructions have been followed to their end."""
    diagram: tuple[Piece, ...] = ()
    """Only on the card `blocks`. The oldest piece comes first."""
    sample: Sample | None = None
    """The problem, if a table would take its place."""
    can_join_x: bool = True


def _last(values: Sequence[float], separator: str, most: int = _LAST_NUMBERS) -> str:
    earlier = ["..."] if len(values) > most else []
    return separator.join([*earlier, *map(number, values[-most:])])


def _end_of(listed: InputList) -> str:
    rows, most = listed.rows, _LAST_ROWS if listed.columns else _LAST_NUMBERS
    if len(listed.columns) > 1:
        # A row of unlike figures means nothing without their names.
        (last_row,) = listed.figures(slice(-1, None))
        named = zip(listed.columns, last_row, strict=True)
        figures = ", ".join(f"{name} {number(value)}" for name, value in named)
        which = "the last: " if len(rows) > 1 else ""
        return f"{counted(len(rows), listed.noun, number)} ({which}{figures})"
    last_rows = listed.figures(slice(-most, None))
    texts = listed.as_typed[-most:] or [_last(row, " ") for row in last_rows]
    earlier = ["..."] if len(rows) > most else []
    separator = " | " if listed.columns else ", "
    return f"{counted(len(rows), listed.noun, number)} ({separator.join([*earlier, *texts])})"


def _shape(block: Diagram | float | None, names: RowNames) -> Shape:
    if block is None:
        return Box("?")
    if not isinstance(block, Diagram):
        return Box(f"{names.of(block)} {number(block)}".lstrip())
    shapes = [_shape(each, names) for each in block.inputs()]
    if block.copies > 1:
        (one,) = shapes
        if block.copies > _MOST_COPIES_DRAWN or not isinstance(one, Box):
            return Frame(one, f"{number(block.copies)} in {block.kind}")
        shapes = [one for _ in range(int(block.copies))]
    if len(shapes) == 1:
        return shapes[0]
    return Chain(shapes) if block.kind == "series" else Branches(shapes)


def _in_one_line(diagram: Diagram) -> str:
    structure, blocks = diagram.written()
    structure = re.sub(r"block([0-9]+)", lambda name: number(blocks[int(name[1]) - 1]), structure)
    return structure.replace(SOUGHT, "?")


def _piece(held: Number, is_joined: bool, names: RowNames) -> Piece:
    diagram = held.result.source if held.result and held.source is Source.RESULT else None
    if not isinstance(diagram, Diagram):
        return Piece(held.value, is_joined, Box(number(held.value)), number(held.value))
    if max(diagram.size, diagram.depth) <= _MOST_DRAWN:
        shape = _shape(diagram, names)
        return Piece(held.value, is_joined, shape, _in_one_line(diagram), diagram.target)
    blocks = counted(min(diagram.size, MOST_BLOCKS), "block")
    more = "more than " if diagram.size > MOST_BLOCKS else ""
    return Piece(held.value, is_joined, None, f"a diagram of {more}{blocks}", diagram.target)


def progress_of(card: Card, checker: Checker) -> Progress:
    """A twin's steps are the bundled keycard's, so a keycard with its own words gets none."""
    inputs, bundled = checker.inputs, bundled_keycards().get(card.keycard.twin)
    parts = [
        f"{name} {value if isinstance(value, str) else number(value)}"
        for name, value in inputs.figures.items()
        if value is not None
    ]
    parts += (_end_of(listed) for listed in inputs.lists if listed.rows)
    same_words = bundled and card.keycard.instructions == bundled.instructions
    steps = checker.next_steps if same_words else ()
    waiting = _last([each.value for each in checker.pending], ", ", len(LEVELS))
    diagram = tuple(_piece(held, is_latest, checker.names) for held, is_latest in checker.pieces)
    is_finished = bool(same_words) and not steps
    return Progress(
        steps, ", ".join(parts), waiting, is_finished, diagram, checker.sample, checker.can_join_x
    )
