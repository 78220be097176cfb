"""What a result or a card says. The screen and the command line both draw on it.

Start reading at `report.py`, which describes a result as plain data. `solve/` makes such a report
of each model's result. `terminal.py` and `plots.py` draw it.
`writing.py` puts it in a file, as `document/` sets it out, and `blocks.py` describes its diagrams.
`replay.py` is the report of a replay.
`native.py` gives that report for a problem that was keyed into a card, and `card_report.py`
the report of the calculator's own work on it. `progress.py` says how far that work has come.
`card_pages.py` has the pages about cards, and `help_topics.py` answers a request for help,
with `screen_help.py` for the parts of the screen.
"""
