"""The model of `solve system`."""
