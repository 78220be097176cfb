"""Listings, scans and card files, to and from programs.

Start reading at `program.py`, which is what every format gives, and then at `reading.py`, which
opens a file of any format in `cardfile/table.py`. `writing.py` chooses one by a file's name.

- `listing/` has the text formats, and `cardfile/` those of other emulators.
- `assembler.py` collects steps. `names.py` reads a step's name, and `keycodes.py` settles it
  against a key code.
- `side_names.py` says what the two files of a long card are called.
- `datafile.py` is the file of registers that WDATA writes.
"""
