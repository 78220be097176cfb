"""Reads the CSV and TOML files of the native models, and solves what they describe."""

MOST_CSV_MEGABYTES = 50
MOST_TOML_MEGABYTES = 20
