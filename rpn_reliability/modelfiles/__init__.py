"""Reads the input files of the models. It solves nothing.

The reader for `rpn67 solve NAME` is the file or folder `NAME`; start with `system.py`, which is
short. `toml_model.py` holds what the TOML files share, and `tables/` reads spreadsheets.
`parts_list/` serves cards and `solve system`, and `number_rows.py` only cards.
"""

MOST_TOML_MEGABYTES = 20
