"""The model of `solve system`: reliability block diagrams, solved exactly.

Start reading at `solve.py`.

- `parser.py` reads a structure, and `repeats.py` warns of a block that is written twice.
- `diagrams.py` checks the structure and the missions together.
- `parts.py` checks the parts, and `leaves.py` gives their chances over time.
- `standby.py` has the formulas for cold spares, and `spares.py` refuses those they do not cover.
- `decomposition.py` cuts it into independent modules, which `modules.py` evaluates.
- `gates.py` has the formulas for series, parallel and k of n.
- `decision_diagram.py` and `conditioning.py` are the two ways to allow for shared parts.
- `mttf.py` integrates the reliability over time.
- `targets.py` finds the reliabilities or failure rates that meet a target.
"""
