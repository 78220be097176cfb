"""The slips that cards of failure rates have in common."""

from rpn_reliability.cards.crosscheck.slips import CannotFollowError
from rpn_reliability.cards.crosscheck.wording import number

_LARGEST_USUAL_RATE = 0.01
# Past this, e^(-λt) is below the calculator's range.
_HOPELESS_EXPOSURE = 228


def looks_like_rate(value: float) -> bool:
    return 0 < value < _LARGEST_USUAL_RATE


def require_rate(rate: float, time: float) -> None:
    """Refuse a rate that is surely a mean life."""
    if rate > 1 and rate * time > _HOPELESS_EXPOSURE:
        raise CannotFollowError(
            f"nothing survives a failure rate of {number(rate)} for {number(time)} "
            "(if that is an MTBF, 1/x turns it into a rate)"
        )
