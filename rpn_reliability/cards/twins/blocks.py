"""Card 11: block diagrams, worked on the stack."""

from collections.abc import Callable

from rpn_reliability.cards.twins.base import Stops, Twin, answer
from rpn_reliability.models import chances
from rpn_reliability.models.chances import Chance
from rpn_reliability.models.checks import probability, whole


def _block(reliability: float) -> Chance:
    return chances.from_reliability(probability("a reliability", reliability))


def _count(count: float) -> int:
    return whole("the number of blocks", count, 1)


class BlocksTwin(Twin):
    how_to_start = "key in both numbers again"

    def _on_stack(self, name: str, work: Callable[[float, float], float | None]) -> Stops:
        y, x = self.keyed.stack(2)
        result = answer(name, lambda: work(y, x), "even a perfect block would not reach the target")
        yield result._replace(drops_stack=result.exact is not None)

    def key_A(self) -> Stops:
        return self._on_stack("series", lambda y, x: chances.in_series(map(_block, (y, x))).works)

    def key_B(self) -> Stops:
        return self._on_stack(
            "parallel", lambda y, x: chances.in_parallel(map(_block, (y, x))).works
        )

    def key_C(self) -> Stops:
        return self._on_stack("series", lambda y, x: chances.series_of(_count(x), _block(y)).works)

    def key_D(self) -> Stops:
        return self._on_stack(
            "parallel", lambda y, x: chances.parallel_of(_count(x), _block(y)).works
        )

    def key_E(self) -> Stops:
        return self._on_stack(
            "required", lambda y, x: chances.required_in_series(_block(y).works, _block(x).works)
        )

    def key_e(self) -> Stops:
        return self._on_stack(
            "share", lambda y, x: chances.series_of(1 / _count(x), _block(y)).works
        )


TWIN = BlocksTwin
