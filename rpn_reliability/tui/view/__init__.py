"""Draws the screen. Nothing here changes the session.

Start reading at `frame.py`, which lays out one frame from these parts.

- `head.py` has the modes, display and legends, and `middle.py` the card's guide and the pages.
- `seven_segments.py` draws the large digits, and `keypad.py` the HP-67's keys.
- `panels.py` has the stack, registers and program, and `messages.py` the verdicts and notes.
- `help_pages.py` has the help, and `boxes.py` the borders.
- `canvas.py` shows the frame in prompt_toolkit, and reports the clicks of `clicks.py`.
"""
