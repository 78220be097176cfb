"""The report of each model, in a file named after its command.

Start reading at `binomial.py`, which is short.
"""
