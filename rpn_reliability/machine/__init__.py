"""The HP-67/97 itself. It uses only the standard library, and does no input or output.

Start reading at `core.py`, whose `Machine` takes keys, and then at the table in `instructions.py`.

- `operations.py` has the shapes that instructions come in, and what each does to the stack.
- `state.py` holds all that the calculator remembers, and `snapshot.py` gives it as plain data.
- `entry.py` is a number being keyed, and `display.py` turns a number into the 15 cells.
- `registers.py` has the storage registers, `statistics.py` their sums, and `printer.py` the tape.
- `keyboard/` reads typed text, `execution/` runs instructions, and `numeric/` computes.
- `audit/` works each instruction a second time, to tell how many digits are sound.
"""
