"""The model of `solve markov`: a Markov chain whose states are grouped into service levels.

Start reading at `solve.py`. `chains.py` builds a chain from components or from a list, and
`state_times.py` finds the expected time in each state.
"""
