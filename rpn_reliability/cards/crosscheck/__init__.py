"""The cross-check, which gives each result of a card a verdict or says why it has none.

Start reading at `checker.py`, which feeds a card's twin with what the user does.

- `watched_machine.py` is a calculator that reports that, as the values in `events.py`.
- `keyed_numbers.py` holds the user's own numbers, and `origins.py` where each came from.
- `slips.py` has the reasons to withhold a verdict, and `unused_numbers.py` the commonest.
- `twin.py` is what every twin has in common, and `results.py` and `lists.py` are its tools.
- `verdicts.py` compares the two answers, and `answers.py` keeps them.
"""
