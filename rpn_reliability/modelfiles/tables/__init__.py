"""Tables as engineers keep them. The guess is kept apart from the reading.

Start reading at `reader.py`, and then at `plan.py`. `roles.toml` says what each header means.

- `opening.py` gives a file's rows, with the help of `workbook/`, `encodings.py` and `delimited.py`.
  `header.py` finds the table among those rows, and `cutting.py` makes it a `Sheet` (`sheet.py`).
- `cells.py`, `numerals.py` and `dates.py` read one cell, and `column.py` tells what a column holds.
  What they cannot settle is raised as a `Question` (`questions.py`).
- `kind.py` says what each kind of table must supply, and `guessing.py` runs the steps of its guess.
  `totals.py`, `sums.py` and `doubts.py` hold the steps and the doubts that all kinds share.
- `reading.py` reports how a table was read, and `unsettled.py` why it was not.
"""
