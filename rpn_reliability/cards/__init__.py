"""Cards: programs with their instructions, their samples and a check of their answers.

Start reading at `catalog.py`, which finds a card by its name or its file.

- `keycard.py` reads a card's key labels, instructions and samples.
- `checks.py` reads its `[checks]`, and `formulas/` parses their formulas and works them out.
- `unchecked.py` says that a program has no check.
- `legends.py` puts a key's short label into words, and `search.py` finds cards by their purpose.
- `checked_machine.py` is a calculator with a card in it and the cross-check beside it.
- `replay.py` and `transcribe.py` do the work of the commands with those names.
- `data_entry/` has the keys with which each card takes a table.
- `crosscheck/` gives the verdicts, and `twins/` works each card's problem a second time.
"""
