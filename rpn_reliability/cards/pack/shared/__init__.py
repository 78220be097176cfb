"""The cards' helpers. Start with `tables.py` for `@FILE`, or `systems.py` for failure rates."""
