"""The model of `solve system`: reliability block diagrams, solved exactly.

Start reading at `solve.py`.

- `parser.py` reads a structure, and `repeats.py` warns of a block that is written twice.
- `blocks.py` puts named blocks in, and `diagrams.py` checks the structure and missions together.
- `parts.py` checks the parts, and `leaves.py` gives their chances over time.
- `standby.py` has the formulas for cold spares, and `spares.py` refuses those they do not cover.
- `decomposition.py` cuts the diagram into independent modules, which `modules.py` evaluates.
- `gates.py` has the formulas for series, parallel and k of n.
- A module with shared parts is a `formula.py`. `diagram_builder.py` makes its
  `decision_diagram.py`, unless `conditioning.py` is cheaper. It races orders of the inputs, each
  a `diagram_attempt.py` in the library oxidd. A small formula needs only its `truth_table.py`.
- `availability.py` has the figures for parts that are repaired.
- `cut_sets.py` counts the minimal cut sets, and finds the likeliest.
- `mttf.py` integrates the reliability over time.
- `targets.py` finds the reliabilities or failure rates that meet a target.
"""
