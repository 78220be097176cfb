"""Tables as engineers keep them, read by rules that know what they do not know.

Start reading at `sheet.py`, which accounts for every column, and then at `roles.toml`, which says
what each header means. A doubt becomes one of the `questions.py`, whose answers are options.

- `delimited.py` and `workbook.py` give rows, `header.py` finds the table, and `grid.py` cuts it.
- `cells.py`, `numerals.py` and `dates.py` read one cell, and `column.py` tells what a column holds.
- `rows.py` leaves out the rows that are no data, and `reading.py` reports how a table was read.
"""
