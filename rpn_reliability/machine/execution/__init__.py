"""Runs instructions, from the keyboard or as a program.

Start reading at `runner.py`. `single_steps.py` makes a Python function of one instruction, and
`traces.py` makes one of a busy loop. `namespace.py` lists the names that both may use.
"""
