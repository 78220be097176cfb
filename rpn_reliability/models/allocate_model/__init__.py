"""The model of `solve allocate`: the most reliable redundancy within a budget.

Start reading at `solve.py`, and then at `tree.py`, which holds the problem. `exact.py` finds the
optimum, and `limited.py` does so under limits besides cost, with the help of `solver_process.py`.
`tabu.py` is the paper's search, which on a very large problem starts from a greedy design.
"""
