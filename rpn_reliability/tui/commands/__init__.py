"""The commands that start with a colon. Start reading at `table.py`, which names them all.

Each is a function of a `Call` (`call.py`), in `cards.py`, `controls.py`, `files.py`, `notebook.py`,
`picture.py` or `solve.py`. `model_line.py` reads the files and options that follow `:solve MODEL`.
"""
