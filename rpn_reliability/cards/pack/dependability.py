"""Card 12: the dependability vector of a car with three computers."""

from collections.abc import Callable, Sequence

from rpn_reliability.cards.crosscheck.notices import with_hint
from rpn_reliability.cards.crosscheck.results import answer, warned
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
from rpn_reliability.cards.pack.shared.systems import require_rate, what_it_may_be
from rpn_reliability.models import component_chain, markov
from rpn_reliability.models.input_checks import looks_like_a_reliability
from rpn_reliability.models.markov_model.solve import Dependability
from rpn_reliability.wording import figure, number

# The states of each level of service. A small letter is a failed part, and * is either.
_LEVELS = {"full": ["ABC"], "degraded": ["aBC"], "failure": ["*bC"], "catastrophe": ["**c"]}
_RATES = ("the degrading rate", "the failing rate", "the fatal rate")
_REGISTERS = "123"
_SHORT_LIFE = 0.1
_FAR_APART = 500
_LIKELY_RELIABILITY = 0.8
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


def _is_out_of_scale(rates: Sequence[float]) -> bool:
    """Whether the highest rate is so far above the others that they hardly affect the result."""
    *_, second, highest = sorted(rates)
    is_far_above = second > 0 and highest > second * _FAR_APART
    return is_far_above and looks_like_a_reliability(highest)


def _rate_warnings(rates: Sequence[float]) -> list[str]:
    """The size of a rate says little, since it may be for an hour or for a year."""
    highest = max(rates)
    # The first part only degrades the service. Either of the others ends its life.
    ending_rate = sum(rates[1:])
    hint = what_it_may_be(highest)
    if min(rates) > 1 and ending_rate * _SHORT_LIFE > 1:
        return [
            with_hint(f"these rates give a mean life of only {figure(1 / ending_rate, 2)}", hint)
        ]
    if _is_out_of_scale(rates):
        lasts = f"full service lasts only {figure(1 / sum(rates), 2)}"
        far_above = f"the rate {number(highest)} is far above the others"
        return [with_hint(f"{lasts}, since {far_above}", hint)]
    if all(_LIKELY_RELIABILITY <= rate < 1 for rate in rates):
        return [with_hint("all three rates look like reliabilities", hint)]
    return []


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
        self._require_some_life()
        # The key shows no result, but must show Error if the rates give no mean life.
        life = self._answer("mean life", lambda solved: solved.mean_life)
        yield life if life.exact is None else None

    def _require_some_life(self) -> None:
        """The first part only degrades the service, however often it fails."""
        require_rate(max(self.rates[1:], default=0), None)

    def accept_store(self, register: str, value: float) -> bool:
        pairs = zip(_REGISTERS, self.rates, strict=False)
        self.rates = [value if name == register else rate for name, rate in pairs]
        self._require_some_life()
        return register in _REGISTERS and bool(self.rates)

    def _answer(
        self, name: str, pick: Callable[[Dependability], float | None], otherwise: str = ""
    ) -> Result:
        rates = self.rates
        result = answer(name, _problem(rates), lambda: pick(_solved(rates)), otherwise)
        return warned(result, *_rate_warnings(rates))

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
        warnings = [*result.warnings, *_rate_warnings(self.rates)]
        return Solution("markov", result, _problem(self.rates), warnings, [_STATES])

    def inputs(self) -> Inputs:
        names = (name.removeprefix("the ") for name in _RATES)
        return Inputs(dict(zip(names, self.rates, strict=False)))

    def next_steps(self) -> tuple[int, ...]:
        if not self.rates:
            return (1,)
        return {"a": (2,), "D": (3, 4), "E": (4,)}.get(self.last_key, (2, 3))


TWIN = DependabilityTwin
