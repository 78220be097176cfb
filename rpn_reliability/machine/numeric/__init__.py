"""The calculator's ten-digit numbers and its functions of them.

Start reading at `arithmetic.py`, which has their range, rounding and addition. `functions.py` has
logarithms and powers, `trigonometry.py` has angles, and `hms.py` has hours, minutes and seconds.
"""
