"""The report of `solve intraclass`."""

from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import figure, percent, span
from rpn_reliability.reports.report import Report, Table, facts

if TYPE_CHECKING:
    from rpn_reliability.models.intraclass_model import Intraclass

_MEANINGS = {
    "ICC(1,1)": "one score, from any rater or trial",
    "ICC(2,1)": "one score, counting a rater's bias",
    "ICC(3,1)": "one score, forgiving a rater's bias",
    "ICC(1,k)": "the mean, from any raters or trials",
    "ICC(2,k)": "the mean, counting the raters' bias",
    "ICC(3,k)": "the mean, forgiving the raters' bias",
}
_WHICH = (
    "For repeat trials on one gauge, read ICC(1,1). If raters or gauges must give the same value, "
    "read ICC(2,1); if they need only rank alike, ICC(3,1)."
)
_ONLY_ONE = (
    "ICC(1,1) is the reliability of one score, with all that differs within a subject counted as "
    "error. The other forms need one score of each subject from each rater, and a column called "
    "Rater if each row is one score."
)


def intraclass_report(result: "Intraclass") -> Report:
    """Take an intraclass correlation, and give a report of it with its interval and F test."""
    low, high = result.icc_interval
    details = facts(
        (f"{percent(result.confidence)} interval", f"{figure(low)} to {figure(high)}"),
        ("F ratio", "unbounded" if result.f is None else figure(result.f)),
        ("p, if subjects did not differ", figure(result.p)),
        ("subjects", f"{result.subjects:,}"),
        ("scores", f"{result.scores:,}"),
    )
    headline = f"Intraclass correlation {figure(result.icc)}, of the form {result.form}"
    if result.forms is None:
        return Report(headline, [details], remarks=[_ONLY_ONE])
    forms = Table(
        ["form", ">ICC", f"{percent(result.confidence)} interval", "reliability of"],
        [
            (name, figure(form.icc), span(form.interval), _MEANINGS[name])
            for name, form in result.forms.items()
        ],
    )
    return Report(headline, [details, forms], remarks=[_WHICH])
