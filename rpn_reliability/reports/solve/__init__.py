"""The report of each model, in a file named after its command.

Start reading at `binomial.py`, which is short. `inputs.py` has what several say of their
inputs, and `system_inputs.py` and `system_diagram.py` have those of `system`.
"""
