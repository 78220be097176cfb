"""The cross-check, which gives each result of a card a verdict or says why it has none.

Start reading at `checker.py`, which feeds a card's twin with what the user does. `states.py` names
the states that it moves between: following, mendable and lost.

- `watched_machine.py` is a calculator that reports what the user does, as the values in
  `events.py`. `writers.py` knows who wrote each register before the card went in.
- `record.py` notes what became of each of the `numbers.py`, and `slips.py` and `passed_over.py`
  judge that.
- `accounts.py` names the numbers that an answer leaves out: `ledger.py` has those that were dropped
  or replaced since the problem began, and `waiting.py` those on the stack or in a register.
  `not_entered.py` has those that a refused line or an Error kept out, which `unpressed.py` reads.
  `new_table.py` has the words for a table that begins another problem.
- `twin.py` is what every twin has in common. `results.py`, `lists.py` and `names.py` are its tools.
- `formula_twin.py` is the twin of any keycard with `[checks]`.
- `verdicts.py` compares the two answers, and `rounding.py` the display with the exact one.
- `notices.py` keeps what is wrong apart from the keys that cure it, which a report leaves out.
"""
