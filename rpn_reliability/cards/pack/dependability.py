"""Card 12: the dependability vector of a car with three computers."""

from collections.abc import Callable, Sequence

from rpn_reliability.cards.crosscheck.results import answer
from rpn_reliability.cards.crosscheck.rounding import ESTIMATE_UP, ROUNDED_DOWN
from rpn_reliability.cards.crosscheck.twin import (
    Effect,
    IncompleteError,
    Inputs,
    Key,
    Solution,
    Stops,
    Twin,
)
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.cards.pack.shared.systems import require_rate
from rpn_reliability.models import component_chain, markov
from rpn_reliability.models.markov_model.solve import Dependability
from rpn_reliability.wording import number

_LEVELS = {"full": ["ABC"], "degraded": ["aBC"], "failure": ["*bC"], "catastrophe": ["**c"]}
_RATES = ("the degrading rate", "the failing rate", "the fatal rate")
_REGISTERS = "123"
_SYMBOLS = {
    "v of failure": "mean operating time per failure",
    "p of failure": "chance that life ends in failure",
    "w of failure": "part of the mean life that ends in failure",
    "v of catastrophe": "mean operating time per catastrophe",
    "p of catastrophe": "chance that life ends in catastrophe",
    "w of catastrophe": "part of the mean life that ends in catastrophe",
}

_STATES = (
    "In a state's name, A, B and C are the degrading, failing and fatal parts, and a small letter "
    "is a part that has failed."
)


def _solved(rates: Sequence[float]) -> Dependability:
    chain = component_chain(dict(zip("ABC", rates, strict=True)), _LEVELS)
    return markov(chain, ["failure", "catastrophe"])


def _problem(rates: Sequence[float]) -> str:
    return "rates {} degrading, {} failing, {} fatal".format(*map(number, rates))


def _large_rate_warnings(rates: Sequence[float]) -> list[str]:
    if max(rates) <= 1:
        return []
    advice = "if that is an MTBF, press 1/x after it to make it a rate"
    return [f"a failure rate of {number(max(rates))} is large: {advice}"]


class DependabilityTwin(Twin):
    keys = {
        "a": Key(Effect.STARTS, _RATES, kept_in=_REGISTERS),
        "A": Key(Effect.ASKS, after=["a"]),
        "B": Key(Effect.ASKS, after=["a"]),
        "C": Key(Effect.ASKS, after=["a"]),
        "D": Key(Effect.ASKS, after=["a"]),
        "E": Key(Effect.ASKS, after=["a"]),
        "b": Key(Effect.ASKS, after=["a"]),
    }
    symbols = _SYMBOLS
    unsafe = {
        "time at full service": ESTIMATE_UP,
        "mean life": ESTIMATE_UP,
        "v of failure": ESTIMATE_UP,
        "v of catastrophe": ESTIMATE_UP,
        "chance of degrading": ROUNDED_DOWN,
        "p of catastrophe": ROUNDED_DOWN,
    }
    how_to_start = "type the three rates again, and press the key a"

    def reset(self) -> None:
        self.rates: Sequence[float] = ()

    def key_a(self, *rates: float) -> Stops:
        self.rates = rates
        require_rate(max(self.rates), None)
        possible = self._answer("mean life", lambda solved: solved.mean_life)
        yield None if possible.exact is not None else possible

    def what_if(self, register: str, value: float) -> bool:
        require_rate(value, None)
        pairs = zip(_REGISTERS, self.rates, strict=False)
        self.rates = [value if name == register else rate for name, rate in pairs]
        return register in _REGISTERS and bool(self.rates)

    def _answer(
        self, name: str, figure: Callable[[Dependability], float | None], otherwise: str = ""
    ) -> Result:
        rates = self.rates
        result = answer(name, _problem(rates), lambda: figure(_solved(rates)), otherwise)
        return result._replace(warning="".join(_large_rate_warnings(rates)))

    def key_A(self) -> Stops:
        yield self._answer("time at full service", lambda solved: solved.levels["full"].u)

    def key_B(self) -> Stops:
        yield self._answer("time degraded", lambda solved: solved.levels["degraded"].u)

    def key_C(self) -> Stops:
        yield self._answer("chance of degrading", lambda solved: solved.levels["degraded"].p)

    def key_b(self) -> Stops:
        yield self._answer("mean life", lambda solved: solved.mean_life)

    def _failed_level(self, name: str) -> Stops:
        never = f"its rate is 0, so a {name} never happens"
        yield self._answer(f"v of {name}", lambda solved: solved.levels[name].v, never)
        yield self._answer(f"p of {name}", lambda solved: solved.levels[name].p)
        yield self._answer(f"w of {name}", lambda solved: solved.levels[name].w)

    def key_D(self) -> Stops:
        return self._failed_level("failure")

    def key_E(self) -> Stops:
        return self._failed_level("catastrophe")

    def solve(self) -> Solution:
        if not self.rates:
            raise IncompleteError("no rates have been typed: type all three, and press the key a")
        result = _solved(self.rates)
        warnings = [*result.warnings, *_large_rate_warnings(self.rates)]
        return Solution("markov", result, _problem(self.rates), warnings, [_STATES])

    def inputs(self) -> Inputs:
        names = (name.removeprefix("the ") for name in _RATES)
        return Inputs(dict(zip(names, self.rates, strict=False)))

    def next_steps(self) -> tuple[int, ...]:
        if not self.rates:
            return (1,)
        return {"a": (2,), "D": (3, 4), "E": (4,)}.get(self.last_key, (2, 3))


TWIN = DependabilityTwin
