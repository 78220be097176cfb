"""The model of `solve allocate`."""
