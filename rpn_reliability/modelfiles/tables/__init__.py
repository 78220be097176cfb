"""Tables as spreadsheets save them.

Start reading at `sheet.py`, which finds the header and the rows. `numerals.py` reads the numbers.
"""
