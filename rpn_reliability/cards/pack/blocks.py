"""Card 11: block diagrams, worked on the stack."""

from collections.abc import Callable, Sequence

from rpn_reliability import models
from rpn_reliability.cards.crosscheck.lists import LONGEST_LIST, listed
from rpn_reliability.cards.crosscheck.notices import with_cure, with_hint
from rpn_reliability.cards.crosscheck.numbers import Figure
from rpn_reliability.cards.crosscheck.results import answer, as_reliability, reliability, warned
from rpn_reliability.cards.crosscheck.rounding import ROUNDED_DOWN, ROUNDED_UP
from rpn_reliability.cards.crosscheck.slips import CannotFollowError, OutOfOrderError
from rpn_reliability.cards.crosscheck.twin import (
    Effect,
    IncompleteError,
    InputList,
    Inputs,
    Key,
    Solution,
    Stops,
    Twin,
)
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.cards.pack.shared.diagram import SOUGHT, Diagram
from rpn_reliability.cards.pack.shared.systems import chance_of_failing_warning, numbered
from rpn_reliability.errors import InputError
from rpn_reliability.models import chances
from rpn_reliability.models.chances import Chance
from rpn_reliability.models.input_checks import (
    DOUBTFUL_RELIABILITY,
    probability,
    whole,
)
from rpn_reliability.wording import number

_PAIR = ("a first reliability", "a second reliability")
_JOINABLE = ("series", "parallel")
_NO_STARTING_NUMBER = "leave it out, since a list needs no starting number"
_COPIES = ("a reliability", "a count")
_SYMBOLS = {
    "series": "reliability",
    "parallel": "reliability",
    "required": "reliability of the last block",
    "share": "reliability of each block",
}


def _earlier_result(figure: Figure) -> Result | None:
    """The earlier result that the figure is, if not even its sign was changed."""
    result = figure.earlier_result
    return result if result and result.exact == figure else None


def _what_it_may_be(figure: float) -> str:
    """A hint to add to the message that a figure is no reliability."""
    if figure > 100:
        return " (MTBFs need a mission time, and go to the card same-rate or series-parallel)"
    if figure > 1:
        return f" (for {number(figure)}%, type {number(figure / 100)})"
    return ""


def _block(figure: Figure) -> Chance:
    if result := _earlier_result(figure):
        return Chance(figure, result.unreliability)
    try:
        return chances.from_reliability(probability("a reliability", figure))
    except InputError as error:
        raise InputError(f"{error}{_what_it_may_be(figure)}") from None


def _member(figure: Figure) -> Diagram | float:
    """The diagram that a figure is the reliability of, or else the figure as one block."""
    result = _earlier_result(figure)
    if result and isinstance(result.source, Diagram) and result.source.target is None:
        return result.source
    return figure


def _count(figure: Figure) -> int:
    return whole("the number of blocks", figure, 1)


def _text(figure: Figure, inside: str = "") -> str:
    """The diagram that a figure stands for, as text. `inside` is the kind that it goes into."""
    result = _earlier_result(figure)
    if result is None or len(result.problem) > LONGEST_LIST:
        return number(figure)
    if result.name == inside:
        # A series inside a series needs no brackets of its own, and likewise for parallel.
        return result.problem.removeprefix(f"{inside}(").removesuffix(")")
    return result.problem


def _doubt(result: Result, block: float, is_pair: bool) -> str:
    """A warning about a typed block, or nothing. In a pair, a 0 or a 1 can hide the other block."""
    if is_pair and result.name == "parallel" and block == 1:
        perfect = "a block of 1 never fails, so those in parallel with it count for nothing"
        return with_cure(perfect, _NO_STARTING_NUMBER)
    if is_pair and result.name == "series" and block == 0:
        dead = "a block of 0 never works, so those in series with it count for nothing"
        return with_cure(dead, _NO_STARTING_NUMBER)
    are_spares = result.name == "parallel" and not is_pair
    if are_spares:
        return chance_of_failing_warning(block, as_a_group=result.exact or 0)
    return chance_of_failing_warning(block, as_a_group=block)


def _with_warning(result: Result, *blocks: Figure) -> Result:
    """Add the first doubt about the blocks. One that is an earlier result passes on its own."""
    for block in blocks:
        if earlier := _earlier_result(block):
            if earlier.warnings:
                return warned(result, *earlier.warnings)
        elif doubt := _doubt(result, block, is_pair=len(blocks) == 2):
            return warned(result, doubt)
    if result.name in _JOINABLE and result.exact and result.exact < DOUBTFUL_RELIABILITY:
        return warned(result, "this diagram almost never works: check its figures")
    return result


def _swapped_target(target: Figure, rest: Figure) -> str:
    """A warning if the target seems to have been typed after the diagram, or nothing."""
    if not isinstance(_member(target), Diagram) or _earlier_result(rest):
        return ""
    return with_cure(
        f"the diagram's {number(target, 6)} is taken as the target, and {number(rest)} as the rest",
        f"if {number(rest)} is the target, type it and press x<>y before E",
    )


def _to_blame(figures: Sequence[Figure]) -> Figure:
    """Which of two figures was refused: the first if it is no reliability, or else the second."""
    first, second = figures
    return second if 0 <= first <= 1 else first


class BlocksTwin(Twin):
    keys = {
        "A": Key(Effect.STARTS, _PAIR, accepts_result=True),
        "B": Key(Effect.STARTS, _PAIR, accepts_result=True),
        "C": Key(Effect.STARTS, _COPIES, accepts_result=True),
        "D": Key(Effect.STARTS, _COPIES, accepts_result=True),
        "E": Key(Effect.STARTS, ["a target", "the rest of the series"], accepts_result=True),
        "e": Key(Effect.STARTS, _COPIES, accepts_result=True),
    }
    symbols = _SYMBOLS
    unsafe = {
        "series": ROUNDED_UP,
        "parallel": ROUNDED_UP,
        "required": ROUNDED_DOWN,
        "share": ROUNDED_DOWN,
    }
    how_to_start = "type the diagram again, joining each block to the rest as soon as you can"
    keeps_stack = True
    joinable = _JOINABLE

    def reset(self) -> None:
        self.latest: Result | None = None
        self.refused_at: int | None = None
        """The event index of the figure that the latest key refused."""
        self.joined: list[float] = []
        """Every single block that A or B has taken, in any diagram."""

    def begin(self, label: str) -> Stops:
        """An Error spoils the stack, so the figure that caused it is to blame for what follows."""
        try:
            return super().begin(label)
        except OutOfOrderError:
            if self.latest is None or not self.latest.senseless:
                raise
            raise CannotFollowError(self.latest.note, self.refused_at) from None

    def _remember(self, result: Result, diagram: Diagram) -> Result:
        """Keep the result as the latest, with the diagram that it stands for."""
        if result.senseless:
            self.refused_at = _to_blame(self.record.taken).origin.typed_at
        self.latest = result._replace(source=diagram)
        return self.latest

    def key_needed_for(self, unused: Sequence[float], pressed: str) -> str:
        return ""

    def _pair(
        self, name: str, combine: Callable[[list[Chance]], Chance], y: Figure, x: Figure
    ) -> Stops:
        problem = f"{name}({_text(y, name)}, {_text(x, name)})"
        result = reliability(name, problem, lambda: combine([_block(y), _block(x)]))
        members = _member(y), _member(x)
        self.joined += (each for each in members if not isinstance(each, Diagram))
        yield self._remember(_with_warning(result, y, x), Diagram(name, members))

    def _copies(
        self, name: str, combine: Callable[[int, Chance], Chance], block: Figure, count: Figure
    ) -> Stops:
        problem = f"{name}({number(count)} * {_text(block)})"
        result = reliability(name, problem, lambda: combine(_count(count), _block(block)))
        diagram = Diagram(name, (_member(block),), copies=count)
        yield self._remember(_with_warning(result, block), diagram)

    def key_A(self, *pair: Figure) -> Stops:
        return self._pair("series", chances.in_series, *pair)

    def key_B(self, *pair: Figure) -> Stops:
        return self._pair("parallel", chances.in_parallel, *pair)

    def key_C(self, block: Figure, count: Figure) -> Stops:
        return self._copies("series", chances.series_of, block, count)

    def key_D(self, block: Figure, count: Figure) -> Stops:
        return self._copies("parallel", chances.parallel_of, block, count)

    def key_E(self, target: Figure, rest: Figure) -> Stops:
        swapped = _swapped_target(target, rest)
        out_of_reach = "even a perfect block would not reach the target"
        result = answer(
            "required",
            f"required(target {_text(target)}, rest {_text(rest)})",
            lambda: chances.required_in_series(
                _block(target).reliability, _block(rest).reliability
            ),
            with_hint(out_of_reach, swapped) if swapped else out_of_reach,
        )
        result = warned(_with_warning(as_reliability(result), target, rest), swapped)
        diagram = Diagram("series", (_member(rest), None), target=target)
        yield self._remember(result, diagram)

    def key_e(self, target: Figure, count: Figure) -> Stops:
        """The reliability that each of so many equal blocks in series needs."""
        problem = f"share({_text(target)} among {number(count)})"
        result = reliability(
            "share", problem, lambda: chances.series_of(1 / _count(count), _block(target))
        )
        diagram = Diagram("series", (None,), copies=count, target=target)
        yield self._remember(_with_warning(result, target), diagram)

    def solve(self) -> Solution:
        latest = self.latest
        if latest is None or not isinstance(latest.source, Diagram):
            raise IncompleteError(
                "the diagram has no blocks yet: type two reliabilities, and press A or B"
            )
        if latest.senseless:
            raise CannotFollowError(latest.note)
        diagram = latest.source
        structure, reliabilities = diagram.written()
        blocks: dict[str, float | str] = {**numbered("block", reliabilities)}
        if diagram.target is not None:
            blocks[SOUGHT] = "?"
        result = models.system(structure, blocks, target=diagram.target)
        remarks = ["The blocks are numbered as they stand in the diagram, from the left."]
        if diagram.target is not None:
            remarks.append(f'The part marked "?" is the block that is named {SOUGHT} here.')
        problem = latest.problem
        if len(structure) > LONGEST_LIST:
            problem = f"a diagram of {listed(reliabilities, 'block')}"
        lists = [InputList("block", reliabilities)]
        return Solution(
            "system", result, problem, latest.warnings, remarks, lists, blocks, structure
        )

    def inputs(self) -> Inputs:
        return Inputs({"diagram": self.latest.problem if self.latest else None})

    def table_rows(self) -> Sequence[object]:
        return self.joined

    def next_steps(self) -> tuple[int, ...]:
        return (2,) if self.latest and self.latest.exact is not None else (1, 3)


WHICH_KEY = "A follows each reliability for blocks in series, and B for blocks in parallel"
JOINING_KEYS = ("A", "B")
TWIN = BlocksTwin
