"""Reads the input files of the models. It solves nothing.

The reader for `rpn67 solve NAME` is the file or folder `NAME`; start with `system.py`, which is
short. `toml_model.py` holds what the TOML files share, and `tables/` reads spreadsheets.
`parts_list.py` and `number_rows.py` read the tables that only cards take.
"""

MOST_TOML_MEGABYTES = 20
