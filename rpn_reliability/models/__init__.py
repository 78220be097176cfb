"""Reliability mathematics in numpy and scipy, for problems of any size.

Each function returns a frozen dataclass, and raises `InputError` on figures that make no sense.
A name loads its module on first use, so that a small problem does not wait for the large ones.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rpn_reliability.models.allocation import allocate as allocate
    from rpn_reliability.models.anova import intraclass as intraclass
    from rpn_reliability.models.chains import Chain as Chain
    from rpn_reliability.models.chains import component_chain as component_chain
    from rpn_reliability.models.chains import listed_chain as listed_chain
    from rpn_reliability.models.demonstration import binomial as binomial
    from rpn_reliability.models.dependability import markov as markov
    from rpn_reliability.models.designs import Component as Component
    from rpn_reliability.models.designs import Dependency as Dependency
    from rpn_reliability.models.designs import Function as Function
    from rpn_reliability.models.designs import vulnerability as vulnerability
    from rpn_reliability.models.leaks import leak_rate as leak_rate
    from rpn_reliability.models.lifetimes import life as life
    from rpn_reliability.models.specification import spec_limits as spec_limits
    from rpn_reliability.models.systems import Part as Part
    from rpn_reliability.models.systems import system as system
    from rpn_reliability.models.units import Unit as Unit

_HOMES = {
    "Chain": "chains",
    "Component": "designs",
    "Dependency": "designs",
    "Function": "designs",
    "Part": "systems",
    "Unit": "units",
    "allocate": "allocation",
    "binomial": "demonstration",
    "component_chain": "chains",
    "intraclass": "anova",
    "leak_rate": "leaks",
    "life": "lifetimes",
    "listed_chain": "chains",
    "markov": "dependability",
    "spec_limits": "specification",
    "system": "systems",
    "vulnerability": "designs",
}

if not TYPE_CHECKING:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
