"""Card 11: block diagrams, worked on the stack."""

from collections.abc import Callable

from rpn_reliability.cards.crosscheck.keyed_numbers import Figure
from rpn_reliability.cards.crosscheck.origins import Source
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.cards.crosscheck.wording import LONGEST_LIST, number
from rpn_reliability.cards.twins._results import answer, as_reliability, reliability
from rpn_reliability.cards.twins.base import Stops, Twin
from rpn_reliability.models import chances
from rpn_reliability.models.chances import Chance
from rpn_reliability.models.input_checks import looks_like_a_rate, probability, whole


def _carried(figure: Figure) -> Result | None:
    """The earlier result that a figure is, unchanged."""
    result = figure.origin.result if figure.origin.source is Source.RESULT else None
    return result if result and result.exact == figure.value else None


def _block(figure: Figure) -> Chance:
    if result := _carried(figure):
        return Chance(figure.value, result.unreliability)
    return chances.from_reliability(probability("a reliability", figure.value))


def _count(figure: Figure) -> int:
    return whole("the number of blocks", figure.value, 1)


def _text(figure: Figure, inside: str = "") -> str:
    """The diagram that a figure stands for. Series inside series needs no brackets."""
    result = _carried(figure)
    if result is None or len(result.problem) > LONGEST_LIST:
        return number(figure.value)
    if inside and result.problem.startswith(f"{inside}("):
        return result.problem[len(inside) + 1 : -1]
    return result.problem


def _with_warning(result: Result, *blocks: Figure) -> Result:
    """Pass on the warning of an earlier result, or warn of a block that looks like a rate."""
    for block in blocks:
        if (earlier := _carried(block)) and earlier.warning:
            return result._replace(warning=earlier.warning)
        if not earlier and looks_like_a_rate(block.value):
            small = f"{number(block.value)} looks like a failure rate or a chance of failing"
            return result._replace(warning=f"{small}, but this card takes reliabilities")
    return result


class BlocksTwin(Twin):
    how_to_start = "type the diagram again, joining each block to the rest as soon as you can"
    starting = ("A", "B", "C", "D", "E", "e")
    keeps_stack = True

    def _pair(self, name: str, combine: Callable[[list[Chance]], Chance]) -> Stops:
        y, x = self.keyed.figures("a first reliability", "a second reliability", carried=True)
        problem = f"{name}({_text(y, name)}, {_text(x, name)})"
        result = reliability(name, problem, lambda: combine([_block(y), _block(x)]))
        yield _with_warning(result, y, x)

    def _copies(self, name: str, combine: Callable[[int, Chance], Chance], form: str) -> Stops:
        block, count = self.keyed.figures("a reliability", "a count", carried=True)
        problem = form.format(count=number(count.value), block=_text(block))
        result = reliability(name, problem, lambda: combine(_count(count), _block(block)))
        yield _with_warning(result, block)

    def key_A(self) -> Stops:
        return self._pair("series", chances.in_series)

    def key_B(self) -> Stops:
        return self._pair("parallel", chances.in_parallel)

    def key_C(self) -> Stops:
        return self._copies("series", chances.series_of, "series({count} * {block})")

    def key_D(self) -> Stops:
        return self._copies("parallel", chances.parallel_of, "parallel({count} * {block})")

    def key_E(self) -> Stops:
        target, rest = self.keyed.figures("a target", "the rest of the series", carried=True)
        result = answer(
            "required",
            f"required(target {_text(target)}, rest {_text(rest)})",
            lambda: chances.required_in_series(
                _block(target).reliability, _block(rest).reliability
            ),
            "even a perfect block would not reach the target",
        )
        yield _with_warning(as_reliability(result), target, rest)

    def key_e(self) -> Stops:
        def share(count: int, block: Chance) -> Chance:
            return chances.series_of(1 / count, block)

        return self._copies("share", share, "share({block} among {count})")


TWIN = BlocksTwin
