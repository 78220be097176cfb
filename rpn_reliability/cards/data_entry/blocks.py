"""Card 11 takes a list of reliabilities in either of two ways, which only the user knows."""

WHICH_KEY = (
    "A follows each reliability for blocks in series, with 1 typed before the list; "
    "B for blocks in parallel, with 0 typed before it"
)
