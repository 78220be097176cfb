"""What the screen remembers. Nothing here draws.

Start reading at `workspace.py`, which joins the parts. Each part alone changes its own fields.

- `calculator.py` has the machine, its card and its journal.
- `notebook.py` has the typed lines, and `fixing.py` works them again for `:fix`.
- `notes.py` has the messages, and `pages.py` the open page or list of cards.
- `tables.py` has the offer of a pasted table, and the tables that were keyed in.
- `history.py` has the snapshot of the calculator that is saved, and the snapshots for undo.
- `log.py` is a list that many snapshots can share without copying it.
- `autosave.py` decides when to save, and `state_store.py` keeps the file on disk.
- `state_file.py` is its format, with `machine_format.py`, `journal_format.py` and
  `notebook_format.py`.
- `backups.py` writes out a program that is about to be replaced and is in no file.
- `background_check.py` runs the cross-check on a thread of its own, and `check_results.py` has what
  it finds. `solving.py` does `:solve`.
- `settings.py` has the speed, and keeps the choice of instant mode.
- `auditing.py` keeps the audit going for `:audit`.
- `sample_walk.py` does `:sample`, and `labelling.py` asks for legends after `:keep`.
"""
