"""Reliability mathematics in numpy and scipy, for problems of any size.

Each function returns a frozen dataclass, and raises `InputError` on figures that make no sense. A
name loads its module on first use, so that a small problem does not wait for the large ones.

The model of `rpn67 solve NAME` is the file or folder `NAME_model`. Start reading at
`binomial_model.py`, which is short. The models share `chances.py` for series and parallel,
`input_checks.py` for their figures, and `roots.py` for bisection. The other files whose names begin
with `intraclass` are parts of that model.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rpn_reliability.models.allocate_model.solve import allocate as allocate
    from rpn_reliability.models.allocate_model.tree import Unit as Unit
    from rpn_reliability.models.binomial_model import binomial as binomial
    from rpn_reliability.models.intraclass_model import intraclass as intraclass
    from rpn_reliability.models.leak_rate_model import leak_rate as leak_rate
    from rpn_reliability.models.life_model.groups import life_by_group as life_by_group
    from rpn_reliability.models.life_model.modes import life_by_mode as life_by_mode
    from rpn_reliability.models.life_model.records import LifeRecord as LifeRecord
    from rpn_reliability.models.life_model.solve import life as life
    from rpn_reliability.models.life_model.trend import RepairHistory as RepairHistory
    from rpn_reliability.models.life_model.trend import repair_trend as repair_trend
    from rpn_reliability.models.markov_model.chains import Chain as Chain
    from rpn_reliability.models.markov_model.chains import component_chain as component_chain
    from rpn_reliability.models.markov_model.chains import listed_chain as listed_chain
    from rpn_reliability.models.markov_model.solve import markov as markov
    from rpn_reliability.models.mtbf_model import mtbf as mtbf
    from rpn_reliability.models.spec_limits_model import spec_limits as spec_limits
    from rpn_reliability.models.system_model.solve import Part as Part
    from rpn_reliability.models.system_model.solve import system as system
    from rpn_reliability.models.vulnerability_model import Component as Component
    from rpn_reliability.models.vulnerability_model import Dependency as Dependency
    from rpn_reliability.models.vulnerability_model import Function as Function
    from rpn_reliability.models.vulnerability_model import vulnerability as vulnerability

_HOMES = {
    "Chain": "markov_model.chains",
    "Component": "vulnerability_model",
    "Dependency": "vulnerability_model",
    "Function": "vulnerability_model",
    "LifeRecord": "life_model.records",
    "Part": "system_model.solve",
    "RepairHistory": "life_model.trend",
    "Unit": "allocate_model.tree",
    "allocate": "allocate_model.solve",
    "binomial": "binomial_model",
    "component_chain": "markov_model.chains",
    "intraclass": "intraclass_model",
    "leak_rate": "leak_rate_model",
    "life": "life_model.solve",
    "life_by_group": "life_model.groups",
    "life_by_mode": "life_model.modes",
    "listed_chain": "markov_model.chains",
    "markov": "markov_model.solve",
    "mtbf": "mtbf_model",
    "repair_trend": "life_model.trend",
    "spec_limits": "spec_limits_model",
    "system": "system_model.solve",
    "vulnerability": "vulnerability_model",
}

if not TYPE_CHECKING:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
