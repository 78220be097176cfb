"""The table of `solve intraclass`: repeated scores, in rows, in columns, or one to a row.

Start reading at `reader.py`. `names.py` has the usual names of columns, `subjects.py` finds what
was scored, and `scores.py` tells the scores from the other numbers.
"""
