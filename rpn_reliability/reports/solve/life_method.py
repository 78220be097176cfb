"""The formulas and assumptions of a report of life data: those that were used, and no others."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.groups import LifeGroups
    from rpn_reliability.models.life_model.solve import Life
    from rpn_reliability.models.life_model.weibull import Weibull

_LIMITS = {
    "conditional": "Its limits come from Lawless's conditional method, which holds with few "
    "failures. It is exact if all units failed or the test stopped at a failure, and is adjusted "
    "for other survivors. p is twice the smaller tail of the shape's distribution at β = 1.",
    "profile": "Its limits come from the profile likelihood.",
    "fisher": "Its limits come from the observed (Fisher) information on the logarithms.",
    "chi-square": "With each time raised to the power β, the formulas of the MTBF give η^β and "
    "its limits.",
}
_OBSERVED = (
    "What was observed is the product-limit (Kaplan-Meier) estimate, with the limits of the beta "
    "product (Fay, Brittain and Proschan, 2013), by moments. It needs no model of the life."
)
_TEST_OF_FIT = (
    "The test of fit takes the Anderson-Darling distance of the product-limit curve from the "
    "Weibull life. Its p comes from seeded samples of that life, with like survivors, each "
    "refitted. The life does not fit if p is below 0.05, unless a large sample shows the misfit "
    "to be slight."
)
_BOOK = (
    "The book is HP's Reliability/QA (1978). Its MTBF from hazard rates is 1 / mean Z, where Z = "
    "failures / (gap × units at risk) at each failure time. That by least squares is −Σt² / Σ t·ln "
    "R, R being the product-limit estimate. The two-parameter scale is the time on test between "
    "the first failure and the last, over r − 1. The location is the first failure, less that "
    "scale over the units then on test."
)


def approximation(result: "Life") -> str:
    if result.weibull and result.weibull.intervals == "fisher":
        return "The Weibull limits are Fisher's approximation, too narrow with few failures."
    if result.inspected or result.entered_late:
        cause = "inspections" if result.inspected else "ages at entry"
        return f"With {cause} the limits are approximate, and may be too narrow with few failures."
    return ""


def _mtbf_formulas(result: "Life") -> Iterator[str]:
    if result.inspected:
        yield (
            "The MTBF is fitted by maximum likelihood, and its limits come from the likelihood "
            "ratio. A failure between inspections at the ages a and b has the chance R(a) − R(b)."
        )
        return
    lower = "2r + 2" if result.ended_by_clock else "2r"
    yield (
        "With r failures in a total time T seen working, the MTBF is T / r. Its interval, at the "
        f"confidence 1 − α, is 2T / χ²(1 − α/2; {lower}) to 2T / χ²(α/2; 2r)."
    )
    if result.truncated_at is not None:
        yield "Truncated at x₀, the MTBF is the σ that solves mean − σ + x₀ / (exp(x₀/σ) − 1) = 0."


def _weibull_formulas(fit: "Weibull", with_mtbf: bool) -> Iterator[str]:
    found = "is fitted" if fit.shape_interval else "takes β as given, and η is found"
    yield (
        f"The Weibull life R(t) = exp(−(t/η)^β), of shape β and scale η, {found} by maximum "
        "likelihood, with the survivors. A share q has failed by the age η(−ln(1 − q))^(1/β)."
    )
    limits = _LIMITS[fit.intervals]
    if fit.shape_interval and fit.intervals != "conditional":
        limits += " p is from the likelihood-ratio test of β = 1."
    refers_to_mtbf = fit.intervals == "chi-square"
    if with_mtbf or not refers_to_mtbf:
        yield limits
    if fit.p_fit is not None:
        yield _TEST_OF_FIT


def _formulas(result: "Life", with_mtbf: bool) -> Iterator[str]:
    fit, observed = result.weibull, result.observed
    if fit:
        yield from _weibull_formulas(fit, with_mtbf)
    if observed:
        is_asked_for = observed.at or observed.b_life
        if fit or is_asked_for or result.failures:
            yield _OBSERVED
    if with_mtbf:
        yield from _mtbf_formulas(result)
    if result.entered_late:
        yield "A unit counts only from its age e at entry: its likelihood is divided by R(e)."


def formulas(results: Sequence["Life"], book: bool = False, with_mtbf: bool = True) -> list[str]:
    """Each formula comes once. `book` adds those of the other estimates in HP's book."""
    used = [formula for result in results for formula in _formulas(result, with_mtbf)]
    if book and any(result.hazard_rate_mtbf or result.two_parameter_scale for result in results):
        used.append(_BOOK)
    return list(dict.fromkeys(used))


def comparison(result: "LifeGroups") -> list[str]:
    if result.p_alike is None:
        return []
    tested = "one Weibull life for all against one for each"
    if result.p_same_life is None:
        tested = (
            "one scale for all against one for each. They share a shape: the one that was given, "
            "or else that fitted to them all, or else 1"
        )
    with_few_failures = (
        "The ratio is scaled by its mean in simulated like groups, to hold with few failures."
    )
    fits = [life.weibull for life in result.groups.values() if life.weibull]
    if any(fit.intervals == "fisher" for fit in fits):
        with_few_failures = "With few failures this p tends to be too small."
    elif not any(fit.shape_interval for fit in fits):
        # Only a fitted shape records which kind of intervals was asked for.
        with_few_failures += " --intervals fisher leaves it unscaled."
    return [
        f"The groups are compared by the likelihood-ratio test of {tested}. They are said to "
        f"differ if p is below 0.05. {with_few_failures}"
    ]


def _assumptions(result: "Life", with_mtbf: bool) -> Iterator[str]:
    if result.repaired:
        yield (
            "The units are alike, and fail at one constant rate before and after each repair. "
            "A trend in that rate is not tested."
        )
        return
    yield (
        "The units are alike and fail independently. Why a survivor left the test has nothing to "
        "do with how soon it would have failed."
    )
    if with_mtbf:
        yield "The MTBF and its interval take the failure rate as constant."
    if fit := result.weibull:
        yield "One Weibull life holds at all ages. Only the Weibull figures rest on that."
        if not result.misfits:
            yield "With few failures, the test of fit may miss weak units or a second mode."
        if fit.shape_interval is None:
            yield "The given shape is taken as exact: the limits allow for no error in it."
        elif not result.misfits:
            yield "With few failures the fitted shape tends to be too high."
    if result.inspected:
        yield "When a unit was inspected has nothing to do with its state."
    elif result.failures:
        yield "Each failure's time is exact, and not that of the inspection that found it."
    if result.entered_late:
        yield (
            "Units that failed before they could come under watch are not in the data. The share "
            "that failed before the earliest entry is known only from the fit."
        )


def assumptions(results: Sequence["Life"], with_mtbf: bool = True) -> list[str]:
    made = [each for result in results for each in _assumptions(result, with_mtbf)]
    return list(dict.fromkeys(made))
