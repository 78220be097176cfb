"""A table of failures and survivors, for `life` and for three cards.

Start reading at `reader.py`, which lists the steps of the guess.

- `layouts.py` applies a Plan, with `ages.py` and `failures.py`. None of them knows any header.
- `guess_layout.py`, `guess_times.py`, `guess_counts.py`, `guess_status.py`,
  `guess_unexplained.py` and `guess_repairs.py` fill in a Plan, in about that order.
- `doubts.py` says what speaks against one.
"""
