"""Root finding for monotonic functions."""

from collections.abc import Callable


def boundary(is_past: Callable[[float], bool], before: float, past: float) -> float:
    """Where a condition turns true, to the last bit.

    It must be false at `before` and true at `past`, which may be the smaller of the two.
    Bisection cannot fail, and it spares the cards' checks the import of scipy.optimize.
    """
    while (middle := (before + past) / 2) not in (before, past):
        if is_past(middle):
            past = middle
        else:
            before = middle
    return past


def first_count(is_past: Callable[[int], bool], before: int, past: int) -> int:
    """The least whole number above `before` at which a condition holds."""
    while past - before > 1:
        middle = (before + past) // 2
        if is_past(middle):
            past = middle
        else:
            before = middle
    return past
