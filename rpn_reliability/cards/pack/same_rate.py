"""Card 9: like units in series or in parallel."""

from collections.abc import Sequence

from rpn_reliability.cards.crosscheck.lists import Tally, listed
from rpn_reliability.cards.crosscheck.results import reliability, unreliability
from rpn_reliability.cards.crosscheck.slips import CannotFollowError, IncompleteError
from rpn_reliability.cards.crosscheck.twin import (
    InputList,
    Inputs,
    Solution,
    Stops,
    Twin,
    given,
    sensible,
)
from rpn_reliability.cards.crosscheck.verdicts import NoVerdict, Result
from rpn_reliability.cards.pack.shared.systems import gate, numbered, of_rates, require_rate
from rpn_reliability.cards.pack.shared.tables import DataEntry, Keys, require_few, typed
from rpn_reliability.machine.core import Machine
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.models.chances import Chance, for_mission, parallel_of, series_of
from rpn_reliability.models.input_checks import looks_like_a_rate, not_negative, whole
from rpn_reliability.wording import counted, number

_PARTS_CHANGED = NoVerdict("a part was added after C: type the time and press C again")


class SameRateTwin(Twin):
    how_to_start = "start again with the key A"
    clearing = ("A",)
    questions = ("D", "E")

    def reset(self) -> None:
        self._rates: Tally | None = Tally() if self.cleared else None
        self.time: float | None = None
        self.parts_changed = False
        self.count: float | None = None
        """The number of units last asked about, or None for the one unit of C."""
        self.joined_in = "series"

    @property
    def rates(self) -> Tally:
        """Give, for each kind of part, its failure rate times its count."""
        return given(self._rates, "A")

    def key_for(self, unused: Sequence[float], pressed: str) -> str:
        if pressed == "B":
            return "*" if len(unused) == 1 and self.rates.values[-1].is_integer() else "B"
        return "B" if pressed == "C" and len(unused) == 1 else ""

    def looks_like_input(self, pressed: str, value: float) -> bool:
        return pressed in ("B", "C") and looks_like_a_rate(value)

    def key_A(self) -> Stops:
        self._rates, self.time, self.count = Tally(), None, None
        yield None

    def key_B(self) -> Stops:
        rates, (rate,) = self.rates, self.keyed.figures("a failure rate times its count")
        if rate.origin.result:
            raise CannotFollowError("the rate for B was worked out from the card's last result")
        rates.append(sensible(not_negative, "a failure rate", rate.value))
        self.parts_changed = True
        yield Result("failure rate", rates.total, listed(rates, "rate"))

    @property
    def _problem(self) -> str:
        units = "one unit"
        if self.count is not None:
            units = f"{counted(self.count, 'unit', number)} in {self.joined_in}"
        return f"{units}, time {number(given(self.time, 'C'))}, {listed(self.rates, 'rate')}"

    def _system(self, joined_in: str, count: float | None) -> list[Result | NoVerdict]:
        """The reliability, and the unreliability."""
        time = given(self.time, "C")
        if self.parts_changed:
            return [_PARTS_CHANGED] * 2
        self.joined_in, self.count = joined_in, count
        combine = series_of if joined_in == "series" else parallel_of

        def chance() -> Chance:
            unit = for_mission(self.rates.total, time)
            return combine(whole("the number of units", 1 if count is None else count, 1), unit)

        problem = self._problem
        return [
            reliability("reliability", problem, chance),
            unreliability("unreliability", problem, chance),
        ]

    def key_C(self) -> Stops:
        rates, self.time = self.rates, self.keyed.number("the mission time")
        self.parts_changed = False
        if not rates:
            raise CannotFollowError("no failure rate was given to B before C")
        require_rate(rates.total, self.time)
        yield from self._system("series", None)

    def _keyed_count(self) -> float:
        given(self.time, "C")
        return self.keyed.number("the number of units")

    def key_D(self) -> Stops:
        yield from self._system("series", self._keyed_count())

    def key_E(self) -> Stops:
        yield from reversed(self._system("parallel", self._keyed_count()))

    def solve(self) -> Solution:
        if not self._rates:
            raise IncompleteError(
                "the unit has no part yet: press A, then type each failure rate and press B"
            )
        if self.time is None:
            raise IncompleteError("no mission time has been typed: type it, and press C")
        if self.parts_changed:
            raise IncompleteError(_PARTS_CHANGED.reason)
        rates = numbered("part", self.rates.values)
        structure = gate("series", rates)
        if self.count is not None:
            count = whole("the number of units", self.count, 1)
            structure = f"{self.joined_in}({count} * {structure})"
        return of_rates(structure, rates, self.time, self._problem)

    def inputs(self) -> Inputs:
        rates = InputList("failure rate", self._rates.values if self._rates else ())
        return Inputs(
            {"mission time": self.time, f"units in {self.joined_in}": self.count}, [rates]
        )

    def next_steps(self) -> tuple[int, ...]:
        if self._rates is None:
            return (1,)
        if not self._rates:
            return (2,)
        if self.time is None or self.parts_changed:
            return (2, 3)
        return (3, 4, 5) if self.last_key == "C" else (4, 5)

    def outdates(self, key: str, name: str) -> bool:
        return key in ("A", "B") or (key == "C" and name != "failure rate")


TWIN = SameRateTwin


def entry(table: TableText) -> DataEntry:
    """Give the keys for a parts list. They add to the unit that A began."""
    from rpn_reliability.modelfiles.parts_list import read_parts_list

    bill = read_parts_list(table, with_groups=False)
    require_few(len(bill.parts), "use rpn67 solve system")
    invert = " 1/x" if bill.are_lives else ""
    rows = [f"{typed(part.figure)}{invert} {part.quantity} * B" for part in bill.parts]

    def keys(_: Machine) -> Keys:
        yield from rows

    return DataEntry(counted(len(rows), "part"), keys, bill.reading, bill.warnings)
