"""The cross-check."""
