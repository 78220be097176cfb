"""The screen's state."""
