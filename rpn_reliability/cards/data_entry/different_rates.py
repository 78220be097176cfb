"""Card 10 takes a list of failure rates in either of two ways, which only the user knows."""

WHICH_KEY = "B follows each failure rate for units in series, and D for units in parallel"
