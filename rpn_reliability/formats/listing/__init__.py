"""Programs as text.

Start reading at `reader.py`, which calls the others in this order:

- `lines.py` parts the text into lines, and `bullets.py` takes off the marks of a list.
- `prose.py` cuts off the prose below the steps.
- `numbering.py` finds the step numbers, and `columns.py` puts several columns into one.
- `recounting.py` puts step numbers in place of line numbers such as 10, 20, 30.
- `layouts.py` tells the order of a line's fields.
- `rows.py` collects the steps. `step_lines.py` reads a line of one step, and `run_on.py` of many.
- `directives.py` reads the comments that set the title, modes, legends and registers.
- `left_out.py` reports the prose and comments that could be steps, and `doubts.py` the steps
  that could be something else. `hp65.py` warns of a listing for the older calculator.

`scan.py` reads a scanned book, and `writer.py` writes listings.
"""
