"""One column of a table: its name, its cells, and what kind of cells they are."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables import cells
from rpn_reliability.modelfiles.tables.dates import is_date

# Enough different cells to tell a column's kind. Reading it then checks every one.
_SAMPLED = 300
_NUMBER_SIGNS = b"0123456789.,+-eE"


def _sample_of(distinct: Iterable[str]) -> list[str]:
    return list(islice((cell for cell in distinct if not cells.is_missing(cell)), _SAMPLED))


@dataclass(eq=False)
class Column:
    number: int
    """Its place, counted from 1."""
    name: str
    unit: str
    """What stands in the row of units."""
    cells: list[str]

    @property
    def label(self) -> str:
        """How a message names it."""
        return quoted(self.name) if self.name else f"column {self.number}"

    @property
    def option(self) -> str:
        """How an option names it, in a shell."""
        if not self.name:
            return str(self.number)
        return self.name if self.name.isalnum() else quoted(self.name, 80)

    @cached_property
    def words(self) -> list[str]:
        """The words of its name, without anything in brackets."""
        return cells.words_of(cells.without_asides(self.name)) or cells.words_of(self.name)

    def is_called(self, words: Collection[str]) -> bool:
        """Tell whether its name has any of these words."""
        return any(word in words for word in self.words)

    @cached_property
    def distinct(self) -> list[str]:
        """Its different cells, in order of appearance."""
        return list(dict.fromkeys(self.cells))

    @cached_property
    def tally(self) -> Counter[str]:
        """How often each cell occurs."""
        return Counter(self.cells)

    @cached_property
    def sample(self) -> list[str]:
        """Its first different cells that are not missing."""
        # The top rows are often enough, and sorting out a million cells takes time.
        top = _sample_of(dict.fromkeys(self.cells[: 10 * _SAMPLED]))
        return top if len(top) == _SAMPLED else _sample_of(self.distinct)

    @cached_property
    def has_words(self) -> bool:
        """Whether any cell holds more than the signs of a number. It is quick to tell."""
        return bool("".join(self.cells).encode(errors="replace").translate(None, _NUMBER_SIGNS))

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        return sum(map(test, self.sample)) >= len(self.sample) / 2 > 0

    @cached_property
    def holds_amounts(self) -> bool:
        return self._mostly(cells.is_amount)

    @cached_property
    def holds_dates(self) -> bool:
        return self._mostly(is_date)

    @cached_property
    def whole_numbers(self) -> list[int]:
        """The sample as whole numbers, or nothing if any of it is something else."""
        texts = [cell.removesuffix(".0").removesuffix(",0") for cell in self.sample]
        if all(text.isascii() and text.isdigit() and len(text) < 16 for text in texts):
            return list(map(int, texts))
        return []

    @property
    def has_repeats(self) -> bool:
        return len(self.distinct) < len(self.cells)

    @property
    def counts_up(self) -> bool:
        """Whether each new cell is one more than the one before, as in a numbered list."""
        numbers = self.whole_numbers
        return len(numbers) > 1 and all(b == a + 1 for a, b in pairwise(numbers))
