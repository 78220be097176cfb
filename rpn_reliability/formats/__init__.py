"""Listings, scans and card files, to and from programs.

Start reading at `program.py`, which is what every format gives, and then at `reading.py`, which
tells the formats apart. `writing.py` chooses one by a file's name.

- `listing/` has the text formats, and `cardfile/` those of other emulators.
- `assembler.py` collects steps, and `keycodes.py` settles a name against a key code.
- `datafile.py` is the file of registers that WDATA writes.
"""
