"""Card 13: the cost and reliability of a redundancy allocation."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rpn_reliability import models
from rpn_reliability.cards.crosscheck.lists import Rows, Sum, tabled
from rpn_reliability.cards.crosscheck.notices import with_cure
from rpn_reliability.cards.crosscheck.results import (
    answer,
    difference,
    refused,
    reliability,
    warned,
    without_noise,
)
from rpn_reliability.cards.crosscheck.rounding import ESTIMATE_DOWN, ESTIMATE_UP, ROUNDED_UP
from rpn_reliability.cards.crosscheck.slips import CannotFollowError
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
from rpn_reliability.cards.crosscheck.verdicts import NoVerdict, Result
from rpn_reliability.cards.pack.shared.systems import (
    chance_of_failing_warning,
    numbered,
    structure_text,
)
from rpn_reliability.cards.pack.shared.tables import DataEntry, named_columns_entry
from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Table
from rpn_reliability.models.allocate_model.tree import cost_of
from rpn_reliability.models.chances import Chance, from_reliability, in_series, parallel_of
from rpn_reliability.models.input_checks import (
    looks_like_a_rate,
    not_negative,
    positive,
    probability,
    whole,
)
from rpn_reliability.wording import number

_FIGURES = ("a reliability", "a price", "a cost factor λ", "the copies")
_NEGLIGIBLE_SHARE = 0.001
_NO_UNITS = NoVerdict("the design has no unit yet: type a unit's four numbers and press A")


class _Unit(NamedTuple):
    reliability: float
    price: float
    cost_factor: float
    copies: float

    def check(self) -> None:
        positive("the reliability", probability("the reliability", self.reliability))
        not_negative("the price", self.price)
        not_negative("lambda", self.cost_factor)
        whole("the number of copies", self.copies, 1)

    @property
    def chance(self) -> Chance:
        return parallel_of(self.copies, from_reliability(self.reliability))

    @property
    def doubt(self) -> str:
        """A warning about one of its figures, or nothing."""
        of_reliability = chance_of_failing_warning(self.reliability, self.chance.reliability)
        return of_reliability or self._rate_as_cost_factor

    @property
    def _rate_as_cost_factor(self) -> str:
        """Elsewhere λ is a failure rate. A small one may be meant if the price is as small."""
        if (
            not looks_like_a_rate(self.cost_factor)
            or self.cost_factor > _NEGLIGIBLE_SHARE * self.price
        ):
            return ""
        return with_cure(
            f"λ = {number(self.cost_factor)} looks like a failure rate, but was taken as a "
            "cost factor, and has no part in the reliability",
            "type 0 for λ if copies cost only their price",
        )

    @property
    def cost(self) -> float:
        return float(cost_of(self.price, self.cost_factor, self.copies))


class RedundancyTwin(Twin):
    keys = {
        "a": Key(Effect.CLEARS),
        "A": Key(Effect.ADDS, _FIGURES, after=["a"], kept_in="3456", adds_to="unit"),
        "B": Key(Effect.ASKS, after=["a"]),
        "C": Key(Effect.ASKS, after=["a"]),
        "D": Key(Effect.CHANGES, _FIGURES, after=["a"], kept_in="3456"),
        "E": Key(Effect.ASKS, ["a budget"], after=["a"]),
    }
    unsafe = {"reliability": ROUNDED_UP, "cost": ESTIMATE_DOWN, "budget left": ESTIMATE_UP}
    how_to_start = "start again with the key a"
    subtotals = ("cost",)

    def reset(self) -> None:
        self.units: Rows[_Unit] = Rows()
        self.costs = Sum()
        self.budget: float | None = None

    @property
    def _problem(self) -> str:
        return tabled(self.units, "unit")

    @property
    def _cost(self) -> Result:
        return answer("cost", self._problem, lambda: self.costs.total)

    @property
    def _over_budget(self) -> str:
        """A warning, from when a budget was given until the design keeps to it."""
        if self.budget is None:
            return ""
        left = self._budget_left(self.budget).exact
        if left is None or left >= 0:
            return ""
        return f"the design is over its budget of {number(self.budget)}, by {number(-left)}"

    @property
    def _reliabilities(self) -> dict[str, float]:
        return numbered("unit", [unit.reliability for unit in self.units.rows])

    @property
    def _warnings(self) -> list[str]:
        first_doubt = next(filter(None, (unit.doubt for unit in self.units.rows)), "")
        return list(filter(None, [first_doubt, self._over_budget]))

    def _change(self, change: Callable[[_Unit], None], unit: _Unit) -> Result:
        try:
            unit.check()
        except InputError as error:
            return refused("cost", f"the unit {' '.join(map(number, unit))}", str(error))
        change(unit)
        return warned(self._cost, self._over_budget)

    def _put_in(self, unit: _Unit) -> None:
        self.units.append(unit)
        self.costs.add(unit.cost)

    def _take_out(self, unit: _Unit) -> None:
        if unit not in self.units.rows:
            raise CannotFollowError("D was given a unit that was never added with A")
        self.units.remove(unit)
        # Nothing says which of several equal units was meant, so the rest must lose their
        # names. A name belongs to the object, and a copy has none.
        self.units.rows = [_Unit(*each) if each == unit else each for each in self.units.rows]
        self.costs.add(unit.cost, -1)

    def key_a(self) -> Stops:
        self.reset()
        yield None

    def key_A(self, *unit: float) -> Stops:
        added = _Unit(*unit)
        cost = self._change(self._put_in, added)
        yield cost if cost.senseless else warned(cost, added.doubt)

    def key_B(self) -> Stops:
        groups = [unit.chance for unit in self.units.rows]
        result = reliability("reliability", self._problem, lambda: in_series(groups))
        yield warned(result, *self._warnings) if groups else _NO_UNITS

    def key_C(self) -> Stops:
        yield warned(self._cost, *self._warnings) if self.units else _NO_UNITS

    def key_D(self, *unit: float) -> Stops:
        yield self._change(self._take_out, _Unit(*unit))

    def _budget_left(self, budget: float) -> Result:
        problem = f"budget {number(budget)}, {self._problem}"
        left = answer("budget left", problem, lambda: difference(budget, self.costs.total))
        return without_noise(left, budget)

    def key_E(self, budget: float) -> Stops:
        self.budget = not_negative("the budget", budget)
        yield warned(self._budget_left(self.budget), *self._warnings) if self.units else _NO_UNITS

    def solve(self) -> Solution:
        if "a" not in self.keys_done:
            raise IncompleteError("no design has been begun: press the key a, and type its units")
        if not self.units:
            raise IncompleteError(_NO_UNITS.reason)
        units = self.units.rows
        reliabilities = self._reliabilities
        groups = (
            f"parallel({unit.copies:.0f} * {name})"
            for name, unit in zip(reliabilities, units, strict=True)
        )
        structure = structure_text("series", groups)
        result = models.system(structure, reliabilities)
        cost = f"This design costs {number(self.costs.total)}"
        if self.budget is not None:
            cost += f", against a budget of {number(self.budget)}"
        remarks = [
            f"{cost}. Its units are numbered in the order in which they were given.",
            "To find the best design for a budget, use rpn67 solve allocate.",
        ]
        return Solution(
            "system",
            result,
            self._problem,
            self._warnings,
            remarks,
            parts=numbered("unit", units),
            structure=structure,
        )

    def inputs(self) -> Inputs:
        columns = ["reliability", "price", "cost factor λ", "copies"]
        units = InputList("unit", self.units.rows, columns)
        return Inputs({"budget": self.budget}, [units])

    def table_rows(self) -> Sequence[object]:
        return self.units.rows

    def next_steps(self) -> tuple[int, ...]:
        if "a" not in self.keys_done:
            return (1,)
        if not self.units:
            return (2,)
        return (2, 4) if self.last_key in ("A", "D") else (4, 5, 6)

    def outdates(self, pressed: str, name: str) -> bool:
        return pressed in ("a", "A", "D")


def entry(table: Table, options: Plan) -> DataEntry:
    """The units add to the design that `a` began."""
    roles = ("reliability", "price", "lambda", "copies")
    return named_columns_entry(table, options, "unit", roles, "{} {} {} {} A")


TWIN = RedundancyTwin
