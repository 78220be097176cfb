"""Cards: programs with their instructions, their samples and a check of their answers.

Start reading at `pack/binomial.py`. Each folder imports only those below it in this list.

- `library/` finds, keeps and replays cards.
- `keying/` presses keys and tables on a card.
- `pack/` has a module for each bundled card.
- `crosscheck/` follows the user's keys, and gives the verdicts.
- `keycard/` reads and writes a card's files.
"""
