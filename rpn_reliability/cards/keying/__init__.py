"""Pressing keys on a card.

Start reading at `checked_machine.py`, a calculator with the cross-check beside it. `data_line.py`
turns `@FILE` in a line into the keys that enter its table.
"""
