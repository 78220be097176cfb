"""The registry of models, from which `rpn67 solve`, its help and the screen's `:solve` come.

A model is one entry of `REGISTRY`, and a module of its name that holds its options, example,
solving step and report. Start reading at `binomial.py`, which is short. `model.py` has what they
share, and `command.py` runs one, for the shell and the screen alike; the screen does so through
`process.py`. A file such as `life_plots.py` is a part of the model whose name it starts with.
"""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rpn_reliability.reports.solve.model import Model


class Entry(NamedTuple):
    """What can be listed and searched without loading the model."""

    name: str
    summary: str
    """The first line of the model's help."""
    keywords: str = ""
    """What else people may call the model's problem when they search."""


REGISTRY = (
    Entry(
        "allocate",
        "The most reliable redundancy within a budget.",
        "allocation, optimize, optimise, spares, cost, weight",
    ),
    Entry(
        "binomial",
        "Plan or judge a pass-or-fail test.",
        "success run, sample size, zero failures, demonstration, attribute, one-shot",
    ),
    Entry(
        "intraclass",
        "How well repeated scores agree: the intraclass correlation.",
        "gauge R&R, gage, GRR, MSA, ICC, repeatability, reproducibility, rater",
    ),
    Entry(
        "leak-rate",
        "The true leak rate by MIL-STD-883, method 1014.",
        "hermetic, seal, helium, fine leak, Howl-Mann",
    ),
    Entry(
        "life",
        "The MTBF and a Weibull fit, from failure and survival times.",
        "B10, B1, B-life, L10, MTTF, life data analysis, censored, suspensions, Kaplan-Meier, "
        "warranty, wear-out, bathtub, hazard, shape, beta, eta, distribution, least squares",
    ),
    Entry(
        "markov",
        "Availability, time and risk at each level of a Markov chain. FILE is TOML.",
        "repair, repairable, MTTR, downtime, uptime, standby, states, dependability",
    ),
    Entry(
        "mtbf",
        "Limits of the MTBF from hours and failures, or the test needed.",
        "chi-square, confidence, demonstration, test plan, failure rate, exponential",
    ),
    Entry(
        "spec-limits",
        "The chance of meeting two limits along a regression line.",
        "specification, tolerance, drift, least squares",
    ),
    Entry(
        "system",
        "A block diagram in TOML, a fault tree in XML, or a parts list.",
        "RBD, fault tree analysis, FTA, cut sets, importance, series, parallel, k-out-of-n, "
        "voting, bridge, standby, redundancy, Open-PSA, parts count, BOM, FIT, FMEDA",
    ),
    Entry(
        "vulnerability",
        "The expected cost of a design's failures.",
        "risk, loss",
    ),
)
MODELS = {entry.name: entry.summary for entry in REGISTRY}


def load_model(name: str) -> "Model":
    model: Model = import_module(f"{__name__}.{name.replace('-', '_')}").solve
    return model
