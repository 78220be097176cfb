"""`@FILE`: the keys that enter a table's data, as a person would press them.

Start reading at `line.py`, which finds each `@FILE` in a line of keys, and then at `base.py`. A
card that takes a table has a file of its twin's name here, with a function `entry`, or with
`WHICH_KEY` if it has several ways.
`any_key.py` does `@FILE:KEY`, and `failure_times.py` reads the table of three cards.
"""
