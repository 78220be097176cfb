"""The registry of models, from which `rpn67 solve`, its help and the screen's `:solve` come.

A model is a line of `MODELS` and of `KEYWORDS`, and a module of its name that holds its options,
example, solving step and report. Start reading at `binomial.py`, which is short. `model.py` has
what they share, and `command.py` runs one, for the shell and the screen alike; the screen does so
through `process.py`. A file such as `life_plots.py` is a part of the model whose name it starts
with.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rpn_reliability.reports.solve.model import Model

MODELS = {
    "allocate": "The most reliable redundancy within a budget.",
    "binomial": "Plan or judge a pass-or-fail test.",
    "intraclass": "How well repeated scores agree: the intraclass correlation.",
    "leak-rate": "The true leak rate by MIL-STD-883, method 1014.",
    "life": "The MTBF and a Weibull fit, from failure and survival times.",
    "markov": "Availability, time and risk at each level of a Markov chain. FILE is TOML.",
    "mtbf": "Limits of the MTBF from hours and failures, or the test needed.",
    "spec-limits": "The chance of meeting two limits along a regression line.",
    "system": "A block diagram in TOML, a fault tree in XML, or a parts list.",
    "vulnerability": "The expected cost of a design's failures.",
}
"""The first line of each model's help, which can be listed and searched without loading it."""
KEYWORDS = {
    "allocate": "allocation, optimize, optimise, spares, cost, weight",
    "binomial": "success run, sample size, zero failures, demonstration, attribute, one-shot",
    "intraclass": "gauge R&R, gage, GRR, MSA, ICC, repeatability, reproducibility, rater",
    "leak-rate": "hermetic, seal, helium, fine leak, Howl-Mann",
    "life": "B10, B1, B-life, L10, MTTF, life data analysis, censored, suspensions, Kaplan-Meier, "
    "warranty, wear-out, bathtub, hazard, shape, beta, eta, distribution",
    "markov": "repair, repairable, MTTR, downtime, uptime, standby, states, dependability",
    "mtbf": "chi-square, confidence, demonstration, test plan, failure rate, exponential",
    "spec-limits": "specification, tolerance, drift, least squares",
    "system": "RBD, fault tree analysis, FTA, cut sets, importance, series, parallel, k-out-of-n, "
    "voting, bridge, standby, redundancy, Open-PSA, parts count, BOM, FIT, FMEDA",
    "vulnerability": "risk, loss",
}
"""What else people may call each model's problem when they search."""


def load_model(name: str) -> "Model":
    model: Model = import_module(f"{__name__}.{name.replace('-', '_')}").solve
    return model
