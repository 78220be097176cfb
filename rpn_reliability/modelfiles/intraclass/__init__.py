"""A table of scores, for `intraclass` and its card.

Start reading at `reader.py`, which lists the steps of the guess. `layouts.py` applies a Plan.
"""
