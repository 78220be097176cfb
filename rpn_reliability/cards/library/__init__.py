"""The bundled cards and the user's own: finding, keeping and replaying them.

Start reading at `catalog.py`, which finds a card by its name or file, or with `search.py` by its
purpose. `own_folder.py` is the user's folder, and `card_files.py` tells which cards some files
hold. `keeping.py` puts one card in that folder, and `collecting.py` many. `replay.py` and
`transcribe.py` do the work of those commands.
"""
