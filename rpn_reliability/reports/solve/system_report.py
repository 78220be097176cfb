"""The report of a solved block diagram."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from rpn_reliability.reports.report import (
    Axis,
    Bars,
    Plot,
    Report,
    Series,
    Stroke,
    Table,
    facts,
    first_rows,
    share_bars,
    share_text,
)
from rpn_reliability.reports.solve.system_repair import name_with_copies, with_repair
from rpn_reliability.wording import (
    DOWN,
    UP,
    chance,
    figure,
    given,
    joined,
    rounded,
    safely,
    thousands,
)

if TYPE_CHECKING:
    from rpn_reliability.models.system_model.cut_sets import CutSets
    from rpn_reliability.models.system_model.solve import PartLife, System

_MOST_IMPORTANT = 10
_MOST_NAMED_RATES = 3
_MOST_NAMED = 12
_FORMULAS = (
    "With R a reliability and Q = 1 − R, a series has ΠR, and a parallel block has 1 − ΠQ. For k "
    "of n it is the sum over the ways that k or more work. Shared parts are allowed for exactly.",
    "Birnbaum's importance is the system's R with the part working, minus R with it failed.",
    "A part's share of the failures is its importance times its Q, over the system's Q. It is the "
    "share that a perfect part would prevent, so the shares need not add up to 100%.",
)
_CUT_SETS = (
    "A minimal cut set is a set of parts that fails the system if they all fail, and has no part "
    "to spare. Its chance is ΠQ. The sets overlap, so their chances may add up to more than the "
    "system's Q."
)
_OVER_TIME = (
    "A part with the failure rate λ has R(t) = exp(−λt). The mean time to failure is the integral "
    "of the system's R(t)."
)
_OTHER_LIVES = (
    "With the usage u, a part has R(t) = exp(−λut). One with the Weibull shape β and scale η has "
    "R(t) = exp((a/η)^β − ((a + ut)/η)^β), where a is its age."
)
_STANDBY = (
    "Cold spares have R(t) = Σ pᵏ Pₖ(t), for k from 0 to n − 1. Here p is the chance that a "
    "change-over works, and Pₖ(t) that exactly k parts have failed in turn."
)
_ALLOCATED = (
    "Each allocated failure rate is c times the part's weight, where c is the root of "
    "R(mission time) = target."
)
_REQUIRED = (
    'The parts marked "?" are those whose reliability is sought. It is the least R that, given to '
    "each of them, brings the system to its target."
)
_ASSUMPTIONS = (
    "Parts fail independently, and each either works or does not. All work at the start, and are "
    "new unless they have an age. No reliability or mean time to failure allows for repair.",
    "Spares outside a standby block are always running.",
)
_RATES = "A failure rate that is given holds at all ages. Rates and times share one unit of time."
_COLD = (
    "A cold spare cannot fail while it waits. A change-over takes no time, and one that fails ends "
    "its block."
)


def _most_rate(rate: float) -> str:
    return figure(safely(DOWN, rate))


def _headline(result: "System") -> str:
    target = given(result.target)
    if result.target_met is False:
        best = chance(result.reliability)
        return f"The target {target} is out of reach: the best possible is {best}"
    if result.required is not None:
        return f'Each part marked "?" needs {chance(result.required, side=UP)} to reach {target}'
    if result.required_rates:
        if None in result.required_rates.values():
            return f'The target {target} is met whatever the failure rates marked "?" are'
        return f"These failure rates reach {target} over {figure(result.mission_time)}"
    if result.reliability is None:
        mttf = f"; MTTF {figure(result.mttf)}" if result.mttf else ""
        return f"Give a mission_time for the reliability{mttf}"
    over = "" if result.mission_time is None else f" over {figure(result.mission_time)}"
    met = f", which meets the target {target}" if result.target_met else ""
    return f"Reliability {chance(result.reliability)}{over}{met}"


def _over_mission(result: "System") -> str:
    if result.mission_time is None:
        return ""
    return f" over a mission of {figure(result.mission_time)}"


def _answer_with_rates(result: "System", rates: Mapping[str, float | None]) -> str:
    """The answer where failure rates were sought. A rate of None may have any value."""
    limits = []
    for name, rate in rates.items():
        if rate is None:
            return _headline(result)
        limits.append(f"{_most_rate(rate)} for '{name}'")
    if len(limits) > _MOST_NAMED_RATES:
        most = f"those listed below for {thousands(len(limits))} parts"
    else:
        most = ", ".join(limits)
    target = given(result.target)
    return f"The target {target} is met{_over_mission(result)} with failure rates up to {most}."


def _answer(result: "System") -> str:
    if result.target_met is False:
        return _headline(result)
    if result.required_rates:
        return _answer_with_rates(result, result.required_rates)
    if result.required is not None:
        return _headline(result)
    life = f"mean time to failure is {figure(result.mttf)}."
    if result.reliability is None:
        answer = "Its reliability needs a mission_time, which the file does not give."
        return f"The system's {life} {answer}" if result.mttf else answer
    over = _over_mission(result)
    met = f", which meets the target {given(result.target)}" if result.target_met else ""
    is_too_near_1 = result.reliability == 1 and result.unreliability
    if is_too_near_1:
        answer = f"The system's chance of failing{over} is {chance(result.unreliability)}{met}."
    else:
        answer = f"The system's reliability{over} is {chance(result.reliability)}{met}."
    return f"{answer} Its {life}" if result.mttf else answer


def _reliability_plot(result: "System") -> Plot:
    series = [Series("the system", result.curve)]
    time = result.mission_time
    end_of_curve, _ = result.curve[-1]
    if time and time <= end_of_curve and result.reliability is not None:
        series.append(Series("the end of the mission", [(time, result.reliability)], Stroke.MARKS))
    return Plot(
        "Reliability against time",
        result.curve,
        across=Axis("time, in the unit of mission time"),
        up=Axis("reliability, R(t)"),
        series=series,
    )


def _rates_table(rates: Mapping[str, float | None]) -> Table:
    rows = []
    for name, rate in rates.items():
        most_rate = "any" if rate is None else _most_rate(rate)
        least_mtbf = figure(safely(UP, 1 / rate)) if rate else ""
        rows.append((name, most_rate, least_mtbf))
    return first_rows(["part", ">failure rate at most", ">MTBF at least"], rows)


def _kind_of_life(part: "PartLife") -> str:
    if part.shape is None:
        return "constant rate"
    weibull = f"Weibull, shape {figure(part.shape)}, scale {figure(part.scale)}"
    return f"{weibull}, aged {figure(part.age)}" if part.age else weibull


def _lives_table(lives: "Mapping[str, PartLife]", without: str) -> Table:
    rows = [
        (name, _kind_of_life(part), figure(part.usage), chance(part.reliability))
        for name, part in lives.items()
    ]
    return first_rows(["part", "life", ">usage", f">reliability{without}"], rows)


def _without_repair(result: "System") -> str:
    """Beside an availability, this marks each figure that takes no account of repair."""
    return "" if result.availability is None else " without repair"


def _cut_sets_table(cut_sets: "CutSets", without: str) -> Table:
    rows = [(", ".join(each.parts), chance(each.chance)) for each in cut_sets.likeliest]
    return Table(["likeliest minimal cut sets", f">chance{without}"], rows)


def _ranked(result: "System") -> list[str]:
    """The parts that cause most failures come first."""
    importance, shares = result.importance or {}, result.failure_share or {}
    return sorted(
        {**importance, **shares},
        key=lambda name: (-rounded(shares.get(name, 0)), -rounded(importance.get(name, 0))),
    )


def _share_bars(result: "System") -> Bars:
    shares = result.failure_share or {}
    ranked = [
        (name_with_copies(name, result), shares[name]) for name in _ranked(result) if name in shares
    ]
    label = "share of the failures that a perfect part would prevent"
    return share_bars("Each part's share of the failures", label, ranked)


def _importance_table(result: "System") -> Table:
    importance, shares = result.importance or {}, result.failure_share or {}
    rows = [
        (
            name_with_copies(name, result),
            figure(importance[name]) if name in importance else "",
            share_text(shares[name]) if name in shares else "",
        )
        for name in _ranked(result)
    ]
    headers = ["part", ">Birnbaum importance", f">share of failures{_without_repair(result)}"]
    return first_rows(headers, rows, _MOST_IMPORTANT)


def _main_table(result: "System") -> Table:
    without = _without_repair(result)
    lead, rows = [], []
    if result.reliability is not None and result.availability is None:
        lead.append(("reliability", chance(result.reliability)))
    elif result.reliability is not None:
        # The headline gives the availability, so the terminal needs this row too.
        name = f"reliability over {figure(result.mission_time)}{without}"
        rows.append((name, chance(result.reliability)))
    chances = {
        f"unreliability{without}": result.unreliability,
        "no part needs repair": result.maintenance_reliability,
        f"all missions together{without}": result.all_missions,
    }
    rows += [(name, chance(value)) for name, value in chances.items() if value is not None]
    if result.mttf is not None:
        rows.append((f"mean time to failure{without}", figure(result.mttf)))
    rows.append(("parts", thousands(result.parts)))
    if result.copies:
        copies = [f"{thousands(count)} × {name}" for name, count in result.copies.items()]
        rows.append(("separate parts of one name", joined(copies, most=_MOST_NAMED)))
    single = result.single_points_of_failure
    rows.append(
        ("single points of failure", joined(single, most=_MOST_NAMED) if single else "none")
    )
    if result.cut_sets:
        rows.append(("minimal cut sets", thousands(result.cut_sets.count)))
    return facts(*rows, lead=lead)


def _tables(result: "System") -> Iterator[Table]:
    without = _without_repair(result)
    if result.required_rates:
        yield _rates_table(result.required_rates)
    yield _main_table(result)
    if result.missions:
        missions = [(name, chance(value)) for name, value in result.missions.items()]
        yield first_rows(["mission", f">reliability{without}"], missions)
    if result.standby_blocks:
        blocks = [(text, chance(value)) for text, value in result.standby_blocks.items()]
        yield first_rows(["cold spares", ">reliability"], blocks)
    if result.part_lives:
        yield _lives_table(result.part_lives, without)
    if result.importance:
        yield _importance_table(result)
    if result.cut_sets and result.cut_sets.likeliest:
        yield _cut_sets_table(result.cut_sets, without)


def _method(result: "System") -> tuple[list[str], list[str]]:
    """The formulas and the assumptions that were used."""
    formulas, assumptions = list(_FORMULAS), list(_ASSUMPTIONS)
    if result.mission_time is not None or result.curve:
        formulas.append(_OVER_TIME)
        assumptions.append(_RATES)
    if result.part_lives:
        formulas.append(_OTHER_LIVES)
    if result.standby_blocks:
        formulas.append(_STANDBY)
        assumptions.append(_COLD)
    if result.cut_sets:
        formulas.append(_CUT_SETS)
    if result.required_rates:
        formulas.append(_ALLOCATED)
    if result.required is not None:
        formulas.append(_REQUIRED)
    return formulas, assumptions


def system_report(result: "System", has_structure: bool = True) -> Report:
    """Without a structure, the system is all of its missions together."""
    formulas, assumptions = _method(result)
    report = Report(
        _headline(result),
        list(_tables(result)),
        [_reliability_plot(result)] if result.curve else [],
        answered=result.target_met is not False,
        title="Reliability block diagram",
        answer=_answer(result),
        charts=[_share_bars(result)] if result.failure_share else [],
        formulas=formulas,
        assumptions=assumptions,
    )
    return with_repair(report, result, has_structure)
