"""Tables as spreadsheets save them.

Start reading at `sheet.py`, which gives the columns of `column.py` and records their use in the
form of `reading.py`.

- `source.py` opens a file, with `workbook.py` and `merged.py` for Excel, and `delimited.py` for
  text.
- `header.py` finds the header, `summaries.py` the totals and means, and `labels.py` the rows of
  limits and targets.
- `cells.py`, `numerals.py` and `dates.py` read single cells.
"""
