"""What a result or a card says. The screen and the command line both draw on it.

Start reading at `report.py`, which describes a result as plain data. `terminal.py` and `plots.py`
draw it, and `writing.py` puts it in a file, as `document/` sets it out.

- `solve/` is the registry of models, with each one's options, solving step and report.
- `card_report.py` reports the calculator's work on a card, with the help of `card_answers.py` and
  `card_inputs.py`. `progress.py` says how far that work has come.
- `card_model.py` gives a model's report of a problem that was keyed into a card.
- `report_option.py` has `--report` and `--force`.
- `table_options.py` has the options for reading a table, and `table_commands.py` writes them into
  a command. `picture/` shows a person how a table was read.
- `replay.py` is the report of a replay.
- `card_pages.py` has the pages about cards, and `help_topics.py` answers a request for help, with
  `screen_help.py` for the parts of the screen.
"""
