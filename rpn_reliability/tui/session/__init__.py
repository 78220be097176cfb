"""What the screen remembers. Nothing here draws.

Start reading at `workspace.py`, which holds the calculator, its card and the undo history.

- `memory.py` is one moment of that, as `:undo` and the saved state keep it.
- `autosave.py` decides when to save, and `state_store.py` keeps the file on disk.
- `state_file.py` and `journal_format.py` are its format.
- `backups.py` writes out a program that is about to be replaced and is in no file.
- `background_check.py` runs the cross-check on a thread of its own, and there `solving.py`
  does `:solve`.
- `reporting.py` does `:report`, and `keeping.py` does `:keep`.
- `settings.py` keeps the choice of instant mode.
- `auditing.py` keeps the audit going for `:audit`.
- `sample_walk.py` does `:sample`, and `edit_notes.py` says what a key did in PRGM mode.
"""
