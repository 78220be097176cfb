"""Cards: programs with their instructions, their samples and a check of their answers.

Start reading at `catalog.py`, which finds a card by its name or its file.

- `card.py` is a program with its keycard, and `card_files.py` tells which cards some files hold.
- `own_folder.py` is the user's own cards, and `own_samples.py` those that `replay` tests.
- `keeping.py` puts a card there, with `keycard_text.py`, and `collecting.py` puts many.
- `keycard.py` reads a card's key labels, instructions and samples.
- `checks.py` reads its `[checks]`, and `formulas/` parses their formulas and works them out.
- `unchecked.py` says that a program has no check.
- `legends.py` puts a key's short label into words, and `search.py` finds cards by their purpose.
- `checked_machine.py` is a calculator with a card in it and the cross-check beside it.
- `replay.py` and `transcribe.py` do the work of the commands with those names.
- `data_entry/` has the keys with which each card takes a table.
- `crosscheck/` gives the verdicts, and `twins/` works each card's problem a second time.
"""
