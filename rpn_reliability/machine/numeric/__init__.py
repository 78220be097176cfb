"""Ten-digit arithmetic and functions."""
