"""Other emulators' card files."""
