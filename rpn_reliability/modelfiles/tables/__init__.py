"""Tables as engineers keep them. The guess is kept apart from the reading.

Start reading at `reader.py`, and then at `plan.py`. `roles.toml` says what each header means.

- `opening.py` gives a file's rows, by `workbook/`, `encodings.py` or `delimited.py`. `header.py`
  finds the table among them, and `cutting.py` makes a `sheet.py` of it.
- `cells.py`, `numerals.py` and `dates.py` read one cell, and `column.py` tells what a column holds.
  What they cannot settle becomes one of the `questions.py`.
- `kind.py` is what a kind of table supplies, and `guessing.py` takes the steps of its guess.
  `totals.py` and `doubts.py` hold the steps and the doubts that all kinds share.
- `reading.py` reports how a table was read, and `unsettled.py` why it was not.
"""
