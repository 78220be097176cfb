"""What cards 7 and 8 share: after a, the key b takes times in any order and keeps them sorted.

The other way to give the times is "the book's way", with the keys that HP's book describes.
"""

from bisect import insort
from typing import ClassVar

from rpn_reliability.cards.crosscheck.new_table import SampleSize
from rpn_reliability.cards.crosscheck.notices import with_cure
from rpn_reliability.cards.crosscheck.results import refused
from rpn_reliability.cards.crosscheck.slips import CannotFollowError
from rpn_reliability.cards.crosscheck.twin import Effect, Key, Stops, Twin
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.wording import number

MOST_SORTED = 20
ANY_ORDER_KEYS = {
    "a": Key(Effect.CLEARS),
    "b": Key(Effect.ADDS, ["a failure time"], after=["a"], adds_to="failure time"),
}
NO_TIMES = "no failure time has been typed: press a, then type each time and press b"


class SortedTimesTwin(Twin):
    book_registers: ClassVar[str]
    """The registers that the listing uses as long as b has not been pressed."""
    takes_zero: ClassVar[bool]
    """Whether a failure time may be 0."""

    def reset(self) -> None:
        self.times: list[float] = []
        """In rising order."""
        self.times_as_typed: list[float] = []
        self.is_in_any_order = False
        """Whether the times were given to b."""
        if "CLREG" in self.keys_done:
            self.keys_done.add("a")
        # Only b uses every register. With the book's keys, the user may store into the others.
        if len(self.record.program_registers) == len(NAMES):
            self.record.program_registers = list(self.book_registers)

    def require_book_way(self, key: str) -> None:
        if self.is_in_any_order:
            raise CannotFollowError(f"{key} belongs to the book's way, and cannot follow b")

    def add_time(self, time: float) -> None:
        insort(self.times, time)
        self.times_as_typed.append(time)

    def sample(self) -> SampleSize | None:
        if not self.times:
            return None
        return SampleSize(len(self.times), adding_key="b" if self.is_in_any_order else "")

    def key_a(self) -> Stops:
        self.keys_done = {"CLREG"}
        self.clear_registers()
        self.reset()
        yield None

    def key_b(self, time: float) -> Stops:
        if self.times and not self.is_in_any_order:
            raise CannotFollowError("b cannot add to times that were given to A, or by a table")
        problem = f"time {number(time)}"
        if time < 0 or (time == 0 and not self.takes_zero):
            least = "0 or more" if self.takes_zero else "more than 0"
            yield refused("count", problem, f"a failure time must be {least}")
            return
        self.is_in_any_order = True
        self.record.program_registers = list(NAMES)
        self.add_time(time)
        yield Result("count", len(self.times), f"{problem}, one of {len(self.times)} so far")

    def past_the_limit(self, name: str, problem: str) -> Result | None:
        """A result with no answer, if there are more times than the calculator can sort."""
        if len(self.times) <= MOST_SORTED:
            return None
        reason = with_cure(
            f"the calculator can sort only {MOST_SORTED} times",
            "type :solve on the screen, or give a file of them to rpn67 solve life",
        )
        return Result(name, None, problem, reason)
