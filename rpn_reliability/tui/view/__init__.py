"""Draws the screen. Nothing here changes the session.

Start reading at `frame.py`, which lays out one frame from these parts.

- `body.py` is the calculator, with `seven_segments.py` for its digits and `keypad.py` for its keys.
- `notebook.py` is the other side. `guide.py` has the card's steps, `typed_lines.py` the lines,
  `messages.py` their verdicts and the notes, and `help_pages.py` the help. `panels.py` has the
  stack, registers and program, and `panel_layout.py` their places.
- `block_diagram.py` draws what the card `blocks` has built so far.
- `colours.py` has the calculator's colours, and `boxes.py` fits text to a width.
- `screen_wording.py` writes `:solve` wherever a message says `rpn67 solve`.
- `canvas.py` shows the frame in prompt_toolkit, and reports the clicks of `clicks.py`.
"""
