"""The table of `solve life`: a test log or field record, in any of its usual layouts.

Start reading at `reader.py`. `names.py` has the usual names of columns, `time_columns.py` finds
the times and `times.py` reads them, `status.py` tells failures from survivors, and `counts.py`
finds how many units or failures a row stands for. `hints.py` warns of survivors that are stated
elsewhere.
"""
