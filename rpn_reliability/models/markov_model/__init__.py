"""The model of `solve markov`: a Markov chain whose states are grouped into service levels.

Start reading at `solve.py`. `chains.py` builds a chain from components or from a list, `paths.py`
tells which states lead where, and `state_times.py` finds the expected time in each state.
`availability.py` follows a chain through its failures. `transient.py` gives the chances at a time,
with `krylov.py` for chains that are both large and stiff.
"""
