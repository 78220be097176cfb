"""Counts the parts in a list of designators, such as `R1, R2` or `C1-C4`."""

import re

_DESIGNATORS = re.compile(r"([A-Z]{1,3})([0-9]{1,5})(?:-\1([0-9]{1,5}))?")


def count_in(cell: str) -> int:
    """0 if the cell is no such list."""
    count = 0
    joined = re.sub(r" ?(?:-|–|\.\.+) ?", "-", cell.upper())
    for text in re.findall(r"[^,;\s]+", joined):
        match = _DESIGNATORS.fullmatch(text)
        if not match:
            return 0
        first, last = int(match[2]), int(match[3] or match[2])
        if last < first:
            return 0
        count += last - first + 1
    return count
