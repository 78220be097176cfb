"""Life data: the MTBF, and a Weibull life with its intervals.

Start reading at `solve.py`.

- `records.py` gives every kind of data one form, and `likelihood.py` is the likelihood over it.
- `weibull.py` fits a Weibull life. Its limits come from `conditional.py` for exact times, and
  otherwise from `approximate.py`. `goodness.py` tests the fit.
- `estimates.py` and `observed.py` have the methods that need no fit.
- `doubts.py` warns of data and shapes that look mistaken.
- `groups.py` compares several sets of data, with a correction from `like_groups.py`.
- `modes.py` fits each mode of failure, and `trend.py` tests repaired units for a trend.
"""
