"""Card 5: parallel groups in series."""

from rpn_reliability.cards.slips import CannotFollowError
from rpn_reliability.cards.twins.base import Stops, Twin, given
from rpn_reliability.cards.verdicts import NoVerdict, Result
from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import CERTAIN, Chance, for_mission, in_parallel, in_series


class SeriesParallelTwin(Twin):
    how_to_start = "start again with a"

    def reset(self) -> None:
        self.system: Chance | None = None
        self.time: float | None = None
        self.size: float | None = None
        self.group: list[Chance] = []

    def key_a(self) -> Stops:
        self.system, self.group = CERTAIN, []
        yield None

    def key_A(self) -> Stops:
        self.time = self.keyed.x
        yield None

    def key_B(self) -> Stops:
        self.size, self.group = self.keyed.x, []
        if self.size < 1 or self.size % 1:
            raise CannotFollowError("a group's size must be a whole number")
        yield None

    def key_C(self) -> Stops:
        system, time, size = given(self.system, "a"), given(self.time, "A"), given(self.size, "B")
        try:
            self.group.append(for_mission(self.keyed.x, time))
        except InputError as error:
            yield Result("part", None, "", str(error))
            return
        if len(self.group) < size:
            yield Result("count", len(self.group))
            return
        self.system, self.group = in_series([system, in_parallel(self.group)]), []
        yield Result("reliability", self.system.works)

    def key_D(self) -> Stops:
        fails = given(self.system, "a").fails
        unfinished = NoVerdict("the last group lacks some of its failure rates")
        yield unfinished if self.group else Result("unreliability", fails)


TWIN = SeriesParallelTwin
