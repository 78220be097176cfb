"""The reports of `solve`."""
