"""The audit: how many of a number's digits are sound, and where the rest were lost.

Start reading at `shadow.py`, which does each instruction a second time on 40-digit values.
`traced.py` is such a value, and `findings.py` says what it tells about X. `turns.py` finds the
decisions that rounding changed, and `true_path.py` runs a program on as it would have gone.
`namespace.py` gives the instruction table its true meanings, from `true_functions.py` and
`true_trigonometry.py`.

A *turn* is a test, an address or an integer part that would come out otherwise without rounding.
After one, the run is *astray*: it has left the *true path*, which exact numbers would have taken.
"""
