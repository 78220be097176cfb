"""One column of a table: its name, its role, and what kind of cells it holds."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables import cells
from rpn_reliability.modelfiles.tables.numerals import plain_values

# Enough different cells to tell a column's kind. Reading it then checks every one.
_SAMPLED = 300
_NUMBER_SIGNS = b"0123456789.,+-eE"
_SHORTEST_SERIAL = 4
_PROSE_WORDS = 3


def _sample_of(distinct: Iterable[str]) -> list[str]:
    return list(islice((cell for cell in distinct if not cells.is_missing(cell)), _SAMPLED))


def forward_filled(names: list[str]) -> list[str]:
    """Each blank takes the name before it."""
    filled = []
    last = ""
    for name in names:
        last = name or last
        filled.append(last)
    return filled


@dataclass(frozen=True, eq=False)
class Column:
    number: int
    """Its place, counted from 1."""
    name: str
    cells: list[str]
    role: str = ""
    """What its header says that it holds: one of the roles in `roles.toml`, or "" for none."""
    unit: str = ""
    """What stands in the row of units."""
    span: str = ""
    """The name in the row above the header, which may span several columns."""
    is_role_given: bool = False
    """Whether its role comes from --column, and so outranks any header."""

    @property
    def label(self) -> str:
        return quoted(self.name) if self.name else f"column {self.number}"

    @property
    def heading(self) -> str:
        return f"{self.name} {self.unit}"

    @cached_property
    def words(self) -> set[str]:
        return set(cells.words_of(self.name))

    @cached_property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(self.cells))

    @cached_property
    def plain_values(self) -> list[float] | None:
        """They are kept, since a long column takes a while to read."""
        return plain_values(self.cells)

    @property
    def is_plain(self) -> bool:
        return self.plain_values is not None

    @cached_property
    def tally(self) -> Counter[str]:
        return Counter(self.cells)

    @cached_property
    def sample(self) -> list[str]:
        """Its first different cells that are not missing."""
        # The top rows are often enough, and sorting out a million cells takes time.
        top = _sample_of(dict.fromkeys(self.cells[: 10 * _SAMPLED]))
        return top if len(top) == _SAMPLED else _sample_of(self.distinct)

    @cached_property
    def has_words(self) -> bool:
        """Whether any cell holds a character that a plain number cannot. It is quick to tell."""
        return bool("".join(self.cells).encode(errors="replace").translate(None, _NUMBER_SIGNS))

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        return bool(self.sample) and sum(map(test, self.sample)) >= len(self.sample) / 2

    @cached_property
    def holds_amounts(self) -> bool:
        return self._mostly(cells.is_amount)

    @cached_property
    def holds_dates(self) -> bool:
        return self._mostly(cells.is_moment)

    @property
    def holds_text(self) -> bool:
        return bool(self.sample) and not (self.holds_amounts or self.holds_dates)

    @cached_property
    def whole_numbers(self) -> list[int]:
        """The sample as whole numbers, or nothing if any of it is something else."""
        numbers = list(map(cells.whole_number, self.sample))
        return [] if None in numbers else [each or 0 for each in numbers]

    @property
    def largest(self) -> int:
        """The largest number in the sample if all are whole numbers, and otherwise 0."""
        return max(self.whole_numbers, default=0)

    @property
    def is_prose(self) -> bool:
        words = sum(len(cell.split()) for cell in self.sample)
        return bool(self.sample) and words >= _PROSE_WORDS * len(self.sample)

    @cached_property
    def has_gaps(self) -> bool:
        if not self.has_words:
            return not cells.MISSING.isdisjoint(self.cells)
        return any(map(cells.is_missing, self.distinct))

    @property
    def without_marks(self) -> list[str]:
        """Its cells, with a blank for each mark of a missing value."""
        if not self.has_gaps:
            return self.cells
        marks = set(filter(cells.is_missing, self.distinct))
        return ["" if cell in marks else cell for cell in self.cells]

    @cached_property
    def names(self) -> list[str]:
        """Its cells, where names that differ only in case or spacing take their first spelling."""
        first: dict[str, str] = {}
        spellings = {c: first.setdefault(cells.folded(c), str(c)) for c in self.distinct}
        return list(map(spellings.__getitem__, self.cells))

    @cached_property
    def has_repeats(self) -> bool:
        return any(count > 1 and not cells.is_missing(cell) for cell, count in self.tally.items())

    @property
    def is_constant(self) -> bool:
        return len(self.distinct) == 1

    @property
    def counts_up(self) -> bool:
        """Whether each new cell is one more than the one before, as in a numbered list."""
        numbers = self.whole_numbers
        return len(numbers) > 1 and all(b == a + 1 for a, b in pairwise(numbers))

    @property
    def numbers_the_rows(self) -> bool:
        # A few numbers may count up by chance, but hardly in the first column.
        is_no_chance = self.number == 1 or len(self.cells) > _SHORTEST_SERIAL
        return is_no_chance and self.counts_up and not self.has_repeats

    @property
    def runs_like_serials(self) -> bool:
        """Whether it numbers the rows, or has long numbers of one length that never repeat."""
        lengths = {len(str(number)) for number in self.whole_numbers}
        is_long = len(lengths) == 1 and min(lengths) >= _SHORTEST_SERIAL and len(self.cells) > 2
        return self.numbers_the_rows or (is_long and not self.has_repeats)
