"""Refuses figures that make no sense, by name."""

from collections.abc import Callable

from rpn_reliability.errors import InputError

# The calculator's own range. Products of three such figures still fit a float.
LARGEST = 1e100

Progress = Callable[[float], None]
"""Told now and then what share of the work is done."""


class FigureError(InputError):
    """An InputError about one named thing, so that a reader of files can add its line."""

    def __init__(self, message: str, *names: str) -> None:
        super().__init__(message)
        self.names = names


def _require(holds: bool, what: str, wanted: str, value: float, names: tuple[str, ...]) -> float:
    if not holds:
        shown = "so large a number" if abs(value) > 1e300 else f"{value:.12g}"
        raise FigureError(f"{what} must be {wanted}, not {shown}", *names)
    return value


def finite(what: str, value: float, *names: str) -> float:
    return _require(abs(value) < LARGEST, what, "a number within ±1e100", value, names)


def positive(what: str, value: float, *names: str) -> float:
    _require(value > 0, what, "more than 0", value, names)
    return _require(1 / LARGEST <= value < LARGEST, what, "from 1e-100 to 1e100", value, names)


def not_negative(what: str, value: float, *names: str) -> float:
    _require(value >= 0, what, "0 or more", value, names)
    return value and positive(what, value, *names)


def probability(what: str, value: float, *names: str) -> float:
    return _require(0 <= value <= 1, what, "a probability from 0 to 1", value, names)


def proper_fraction(what: str, value: float) -> float:
    return _require(0 < value < 1, what, "between 0 and 1, such as 0.95", value, ())


def whole(what: str, value: float, least: int = 0) -> int:
    holds = least <= value <= 10**15 and value == int(value)
    return int(_require(holds, what, f"a whole number from {least} to 1e15", value, ()))
