"""Turns typed text into keys.

Start reading at `words.py`, which reads a line. `keys.py` says what can be pressed,
`keypad.py` which of the 35 keys make it, `spellings.py`
knows the other names of each key, and `typed_line.py` gives a line's keys to the machine with
guards against slips. `plain_commands.py` knows words such as `help` and `quit` that are no keys,
and `number_advice.py` says what to type in place of `90%` or `150h`.
"""
