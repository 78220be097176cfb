"""The calculator on the screen. prompt_toolkit takes the input, and rich draws.

Start reading at `app.py`, and then at `line_runner.py`, which carries out each typed line.

- `starting.py` restores the saved state.
- `line_reading.py` reads a line as keys, `key_line.py` presses them and writes the line into the
  notebook, and `pacing.py` runs the program that they start.
- `commands/` has the commands that start with a colon, and `editor.py` does `:edit`.
- `key_bindings.py`, `completion.py`, `console_paste.py` and `signals.py` deal with the terminal.
- `instant_keys.py` gives each calculator key a letter.
- `plain_screen.py` stands in for the screen on a terminal that cannot draw it.
- `pasting.py` tells a pasted listing or table from keys.
- `session/` holds the state and draws nothing. `view/` draws and changes nothing.
"""
