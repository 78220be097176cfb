"""The cross-check, which gives each result of a card a verdict or says why it has none.

Four words are used throughout:

- A *twin* solves a card's problem a second time, from the user's keys alone.
- A *slip* is a mistake in keying, such as a missing number, that leaves the problem unknown.
- A *remark* is a fact that is shown beside an answer. Unlike a warning, it casts no doubt on it.
- An *event index* counts the events that the checker was fed, and so says when something happened.

Start reading at `checker.py`, which feeds a card's twin with what the user does. `states.py` names
the states that it moves between: following, mendable and lost.

- `watched_machine.py` is a calculator that reports what the user does, as the values in
  `events.py`. `writers.py` knows who wrote each register before the card went in.
- `numbers.py` describes one number and its history, and `record.py` keeps track of all of them.
  `slips.py` and `passed_over.py` look for slips in that record.
- `accounts.py` names the numbers that an answer leaves out. It asks `ledger.py` for those that were
  dropped or replaced since the problem began, `waiting.py` for those on the stack or in a register,
  and `not_entered.py` for those that a refused line or an Error kept out. `unpressed.py` reads
  such a line. `new_table.py` has the message for a table that begins another problem.
- `twin.py` is what every twin has in common. `results.py`, `lists.py` and `names.py` are its tools.
- `formula_twin.py` is the twin of any keycard with `[checks]`.
- `verdicts.py` compares the two answers, and `rounding.py` the display with the exact one.
- `notices.py` keeps what is wrong apart from the keys that cure it, which a report leaves out.
"""
