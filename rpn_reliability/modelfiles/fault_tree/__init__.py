"""A fault tree in the Open-PSA exchange format, read as a system's blocks and components.

`elements.py` reads the XML, and `definitions.py` finds what each name stands for. `expressions.py`
and `common_causes.py` give the events their chances. `units.py` and `unused.py` warn of slips.
Start with `tree.py`, which joins them.
"""

from rpn_reliability.modelfiles.fault_tree.tree import FaultTree as FaultTree
