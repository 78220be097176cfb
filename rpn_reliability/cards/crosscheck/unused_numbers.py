"""The commonest slip: numbers that were keyed, and that no key then used."""

from collections.abc import Sequence
from dataclasses import dataclass

from rpn_reliability.cards.crosscheck.origins import Origin, Source
from rpn_reliability.cards.crosscheck.twin import Twin
from rpn_reliability.machine.state import NOTATIONS
from rpn_reliability.wording import joined, number

_MOST_NAMED = 5


def _named(numbers: Sequence[Origin], one: str, several: str) -> str:
    """The numbers, and the form of a verb that suits them."""
    names = [number(each.value) for each in numbers[:_MOST_NAMED]]
    if len(numbers) > _MOST_NAMED:
        names.append(f"{len(numbers) - _MOST_NAMED} more")
    return f"{joined(names)} {one if len(numbers) == 1 else several}"


def waiting_reason(numbers: Sequence[Origin]) -> str:
    """Take the numbers that wait on the stack, and say why the result is not the whole answer."""
    keyed = _named(numbers, "was", "were")
    return f"{keyed} keyed but not used yet: press A to add a block in series, or B in parallel"


def pending_reason(numbers: Sequence[Origin]) -> str:
    """Take the numbers that wait for a key, and say why the problem cannot be solved as it is."""
    it = "it" if len(numbers) == 1 else "them"
    return (
        f"{_named(numbers, 'was', 'were')} typed but not used yet: "
        f"press the card's key that takes {it}, or take {it} back (on the screen, with :undo)"
    )


@dataclass
class UnusedNumbers:
    twin: Twin
    """The twin that lacks only these numbers."""
    key: str
    """The card key that passed them over."""
    numbers: list[Origin]
    seen: bool = False

    @property
    def _statement(self) -> str:
        all_keyed = all(each.source is Source.KEYED for each in self.numbers)
        how = "keyed" if all_keyed else "worked out"
        return f"{_named(self.numbers, 'was', 'were')} {how} but not used"

    @property
    def _needed(self) -> tuple[str, str]:
        """The key that should have taken the numbers, if that can be told, and when."""
        if self.numbers[0].follows in NOTATIONS:
            return "DSP", "before it, to set the decimals"
        values = [each.value for each in self.numbers]
        key = self.twin.key_for(values, self.key)
        if len(values) == 1:
            return key, "after it"
        return key, "after each" if key in self.twin.one_at_a_time else "after them"

    @property
    def cause(self) -> str:
        """Say which numbers were not used and, if that can be told, which key they needed."""
        key, when = self._needed
        return f"{self._statement} ({key} was needed {when})" if key else self._statement

    @property
    def cure(self) -> str:
        """Say how to go on without starting again, or give an empty text if that cannot be done."""
        key, when = self._needed
        in_any_order = key == self.key and key in self.twin.in_any_order
        if key in ("", "DSP") or not (in_any_order or self.key in self.twin.questions):
            return ""
        again = "it" if len(self.numbers) == 1 else "them"
        return f"{self._statement}: press {key} {when} (type {again} again first)"

    def mend(self, key: str, keyed: Sequence[Origin]) -> bool:
        """Take a card key and the numbers keyed for it, and say whether they repair this slip.

        If they do, they are taken off the list of unused numbers.
        """
        questions = self.twin.questions
        # In a list the same number may come again by chance, so it is a repair only once the
        # user has seen the slip.
        if self.key in questions:
            may_mend = self.seen or key in questions or key == self._needed[0]
        else:
            may_mend = self.seen and key == self.key
        left = self.numbers[:]
        for origin in keyed:
            same = [each for each in left if each.value == origin.value]
            if not same:
                return False
            left.remove(same[0])
        if not (may_mend and keyed):
            return False
        self.numbers = left
        return True
