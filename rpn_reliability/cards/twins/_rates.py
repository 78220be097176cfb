"""The slips that cards of failure rates have in common."""

from rpn_reliability.cards.crosscheck.slips import CannotFollowError
from rpn_reliability.models.input_checks import is_no_rate
from rpn_reliability.wording import number


def require_rate(rate: float, time: float | None) -> None:
    """Take a failure rate and the mission time, if there is one, and check the rate.

    One that is surely a mean life or a reliability raises a CannotFollowError.
    """
    if is_no_rate(rate, time):
        hint = "if that is an MTBF, press 1/x after it to make it a rate"
        if rate <= 1:
            hint = (
                "this card takes failures per unit of time, and the card blocks takes reliabilities"
            )
        how_long = "long" if time is None else f"for {number(time)}"
        raise CannotFollowError(
            f"nothing survives {how_long} at a failure rate of {number(rate)} ({hint})"
        )
