"""Life data: the MTBF, and a Weibull life with its intervals.

Start reading at `solve.py`. Every kind of data becomes the `records.py` of one form, over which
there is one `likelihood.py`. `weibull.py` fits it, and takes its limits from `conditional.py` for
exact times, and otherwise from `approximate.py`. `goodness.py` tests the fit.
`estimates.py` and `observed.py` have the methods that need no fit,
and `groups.py` compares several sets of data.
"""
