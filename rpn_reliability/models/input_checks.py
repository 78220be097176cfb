"""Refuses figures that make no sense, and warns of doubtful ones, by name."""

from collections.abc import Callable, Mapping, Sequence

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.wording import figure, percent, refused, some_of

# The calculator's own range. Products of three such figures still fit a float.
SMALLEST, LARGEST = 1e-100, 1e100
LARGEST_COUNT = 10**15
DOUBTFUL_RELIABILITY = 0.01
# Fewer than one part in 400 million outlives this failure rate times time.
HOPELESS_EXPOSURE = 20
_SURELY_A_LIFE = 100
NAME = r"\w[\w.-]*"
"""The pattern of the name of a part or a block."""
MOST_NAMED = 5
"""How many things of one kind a warning names before it only counts them."""

Progress = Callable[[float], None]
"""Told now and then what share of the work is done."""


def no_progress(share: float) -> None:
    """Stand in where nobody wants to know the progress."""


class FigureError(InputError):
    """An InputError about one named thing, so that a reader of files can add its line.

    `names` lead to that thing in a model file, such as "components", "pump", "mttr".
    If the thing is a text, `position` is the place of the fault, counted from 1 without blanks.
    """

    def __init__(self, message: str, *names: str, position: int = 0) -> None:
        super().__init__(message)
        self.names, self.position = names, position


def _require(
    is_allowed: Callable[[float], bool], what: str, wanted: str, value: float, *names: str
) -> float:
    if not is_allowed(value):
        shown = "so large a number" if abs(value) > 1e300 else refused(value, is_allowed)
        raise FigureError(f"{what} must be {wanted}, not {shown}", *names)
    return value


def is_in_range(value: float) -> bool:
    """Whether it is a positive figure that the models take. Both limits are allowed."""
    return SMALLEST <= value <= LARGEST


def finite(what: str, value: float, *names: str) -> float:
    return _require(lambda x: abs(x) <= LARGEST, what, "a number within ±1e100", value, *names)


def positive(what: str, value: float, *names: str) -> float:
    if is_in_range(value):
        return value
    _require(lambda x: x > 0, what, "more than 0", value, *names)
    return _require(is_in_range, what, "from 1e-100 to 1e100", value, *names)


def not_negative(what: str, value: float, *names: str) -> float:
    if value == 0 or is_in_range(value):
        return value
    _require(lambda x: x >= 0, what, "0 or more", value, *names)
    return positive(what, value, *names)


def probability(what: str, value: float, *names: str) -> float:
    return _require(lambda x: 0 <= x <= 1, what, "a probability from 0 to 1", value, *names)


def proper_fraction(what: str, value: float, *names: str) -> float:
    """Unlike a probability, it may be neither 0 nor 1."""
    if value in (0, 1):
        cause = f"{what} must be above 0 and below 1, such as 0.95, not {figure(value)}"
        raise FigureError(cause, *names)
    return _require(lambda x: 0 <= x <= 1, what, "between 0 and 1, such as 0.95", value, *names)


def whole(what: str, value: float, least: int = 0) -> int:
    def is_allowed(count: float) -> bool:
        return least <= count <= LARGEST_COUNT and count == int(count)

    return int(_require(is_allowed, what, f"a whole number from {least} to 1e15", value))


def some_names(names: Sequence[str]) -> str:
    return some_of([quoted(name) for name in names], MOST_NAMED)


def warning_about(names: Sequence[str], cause: str) -> list[str]:
    """One warning that starts with the names, or none if there are no names."""
    return [f"{some_names(names)}: {cause}"] if names else []


def looks_like_a_rate(reliability: float) -> bool:
    """A very small reliability is hardly meant, but exactly 0 stands for a failed part."""
    return 0 < reliability <= DOUBTFUL_RELIABILITY


def rate_warnings(reliabilities: Mapping[str, float | None], cure: str) -> list[str]:
    """One warning covers all the reliabilities that look like failure rates."""
    small = {name: r for name, r in reliabilities.items() if r and looks_like_a_rate(r)}
    if not small:
        return []
    first, *others = small
    also = f" (likewise {some_names(others)})" if others else ""
    return [
        f"{quoted(first)} has a reliability of {figure(small[first])}, so it almost never "
        f"works{also}. That looks like a failure rate: {cure}"
    ]


def goal_warnings(what: str, reliability: float | None) -> list[str]:
    if reliability is None or not looks_like_a_rate(reliability):
        return []
    return [
        f"{what} is {figure(reliability)}, which looks like a failure rate or a chance of failing: "
        "give the chance of working, such as 0.999"
    ]


def is_no_rate(rate: float, time: float | None) -> bool:
    """Whether a supposed failure rate is surely a mean life or a reliability."""
    if time is None:
        return rate >= _SURELY_A_LIFE
    return looks_like_a_reliability(rate) and rate * time > HOPELESS_EXPOSURE


def looks_like_a_reliability(chance_of_failing: float) -> bool:
    return chance_of_failing > 0.5


def no_rate_warnings(rates: Mapping[str, float], time: float | None) -> list[str]:
    """One warning covers all the figures that cannot be meant as rates."""
    names = [name for name, rate in rates.items() if is_no_rate(rate, time)]
    if not names:
        return []
    return [
        f"{some_names(names)}: a failure rate as high as {figure(rates[names[0]])} is all but "
        "certain failure. Check that no MTBF or reliability stands for a rate, and no rate for "
        "an MTBF"
    ]


def slow_repair_warnings(names: Sequence[str]) -> list[str]:
    return warning_about(
        names,
        "a repair lasts as long as the part runs, or longer. Check that the figures for failure "
        "and for repair are not exchanged, and that they share one unit",
    )


def confidence_warnings(confidence: float) -> list[str]:
    """Warn of a confidence so low that the risk was probably given in its place."""
    if confidence >= 0.5:
        return []
    return [f"a confidence of {percent(confidence)} is very low: for 95%, give 0.95"]
