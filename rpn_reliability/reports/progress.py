"""How far the user of a card has come, in a few words that the screen can keep."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.cards.crosscheck.names import RowNames
from rpn_reliability.cards.crosscheck.new_table import SampleSize
from rpn_reliability.cards.crosscheck.numbers import Number, Source
from rpn_reliability.cards.crosscheck.twin import InputList, Inputs
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.library.catalog import bundled_keycards
from rpn_reliability.cards.pack.shared.diagram import MOST_BLOCKS, SOUGHT, Diagram
from rpn_reliability.machine.operations import LEVELS
from rpn_reliability.reports.report import Box, Branches, Chain, Frame, Shape
from rpn_reliability.wording import counted, number

if TYPE_CHECKING:
    from rpn_reliability.cards.crosscheck.checker import Checker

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
    sample: SampleSize | None = None
    """The data that were keyed in so far, if loading a table would replace them."""
    can_join_x: bool = True


def _last_numbers(values: Sequence[float], separator: str, most: int = _LAST_NUMBERS) -> str:
    texts = [number(each) for each in values[-most:]]
    if len(values) > most:
        texts.insert(0, "...")
    return separator.join(texts)


def _list_summary(listed: InputList) -> str:
    """How many rows the list has, and its last ones."""
    total = len(listed.rows)
    count = counted(total, listed.noun, number)
    if len(listed.columns) > 1:
        # A row of unlike figures means nothing without their names.
        (last_row,) = listed.figures(slice(-1, None))
        named = zip(listed.columns, last_row, strict=True)
        figures = ", ".join(f"{name} {number(value)}" for name, value in named)
        which = "the last: " if total > 1 else ""
        return f"{count} ({which}{figures})"
    most = _LAST_ROWS if listed.columns else _LAST_NUMBERS
    separator = " | " if listed.columns else ", "
    if listed.as_typed:
        texts = listed.as_typed[-most:]
    else:
        texts = [_last_numbers(row, " ") for row in listed.figures(slice(-most, None))]
    if total > most:
        texts = ["...", *texts]
    return f"{count} ({separator.join(texts)})"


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


def _entered(inputs: Inputs) -> str:
    parts = []
    for name, value in inputs.figures.items():
        if value is not None:
            parts.append(f"{name} {value if isinstance(value, str) else number(value)}")
    parts += [_list_summary(listed) for listed in inputs.lists if listed.rows]
    return ", ".join(parts)


def _has_bundled_instructions(card: Card) -> bool:
    bundled = bundled_keycards().get(card.keycard.twin)
    return bundled is not None and card.keycard.instructions == bundled.instructions


def progress_of(card: Card, checker: "Checker") -> Progress:
    # The checker numbers the steps as the bundled keycard does, which other instructions need not.
    knows_steps = _has_bundled_instructions(card)
    steps = checker.next_steps if knows_steps else ()
    return Progress(
        steps=steps,
        entered=_entered(checker.inputs),
        waiting=_last_numbers([each.value for each in checker.pending], ", ", len(LEVELS)),
        is_finished=knows_steps and not steps,
        diagram=tuple(_piece(held, is_latest, checker.names) for held, is_latest in checker.pieces),
        sample=checker.sample,
        can_join_x=checker.can_join_x,
    )
