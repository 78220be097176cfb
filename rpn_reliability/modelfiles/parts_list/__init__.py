"""Reads a parts list: each part's failure rate or MTBF, and perhaps its quantity and factors.

Start reading at `reader.py`, which lists the steps of the guess. `layouts.py` applies a Plan, with
`rate_units.py` and `levels.py` for the notation.
"""

from rpn_reliability.modelfiles.parts_list.reader import PartsList, read_parts_list

__all__ = ["PartsList", "read_parts_list"]
