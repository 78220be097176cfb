"""A table of scores, for `intraclass` and its card.

Start reading at `reader.py`. `subjects.py` finds what was scored, and `scores.py` the scores.
"""
