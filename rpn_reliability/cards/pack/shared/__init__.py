"""What several cards use. Start with `tables.py` for `@FILE`, or `systems.py` for failure rates."""
