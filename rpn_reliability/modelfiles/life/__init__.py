"""A table of failures and survivors, for `life` and for three cards.

Start reading at `reader.py`. `times.py` finds each row's ages, and `outcomes.py` how many failed
and survived, for which `status.py` reads a status. `doubts.py` tests the columns that are left.
"""
