"""The formulas of a keycard's `[checks]`. They are parsed here, and never run as Python.

Start reading at `parser.py`, which turns a text into a `Formula`.

- `arithmetic.py` has the operators, in long decimals, and the reasons why there may be no value.
- `functions.py` has the table of constants and functions, and `distributions.py` adds to it.
"""
