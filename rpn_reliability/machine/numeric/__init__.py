"""The calculator's ten-digit numbers and its functions of them.

Start reading at `arithmetic.py`, which has their range, rounding and addition. `functions.py` has
what each function key refuses, and `firmware/` has the methods that give its digits.
"""
