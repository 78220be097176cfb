"""Fault trees as SVG, with the top event uppermost. Lengths are in pixels."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rpn_reliability.reports.document.diagrams import label, moved, page_svg, text_width, wire
from rpn_reliability.reports.document.svg import INK
from rpn_reliability.reports.report import Event

_BOX_HEIGHT = 24
_LINE_HEIGHT = 13
_GATE_HEIGHT = 34
_GAP = 10
_MOST_SIDE_BY_SIDE = 2
# Each symbol hangs from (0, 0). The wire to a gate's inputs starts at (0, _GATE_HEIGHT).
_AND = "M-19 34V18a19 18 0 0 1 38 0V34z"
_OR = "M-19 34Q-19 8 0 0Q19 8 19 34Q0 24 -19 34zM0 29V34"
_TRANSFER = "M0 0L10 16H-10z"
_BASIC = "M0 0a7 7 0 0 0 0 14a7 7 0 0 0 0 -14"


class _Drawn(NamedTuple):
    """An event and its causes, whose wire leaves upwards from (0, 0)."""

    svg: str
    left: float
    right: float
    height: float


def _above(upper: _Drawn, lower: _Drawn) -> _Drawn:
    left, right = max(upper.left, lower.left), max(upper.right, lower.right)
    return _Drawn(
        upper.svg + moved(lower.svg, 0, upper.height), left, right, upper.height + lower.height
    )


def _box(event: Event) -> _Drawn:
    half = max(text_width(event.name) + 14, text_width(event.probability) + 8, 36) / 2
    text = label(event.name, 0, 16)
    height = _BOX_HEIGHT
    if event.probability:
        text += label(event.probability, 0, 16 + _LINE_HEIGHT)
        height += _LINE_HEIGHT
    fill = 'fill="#ffe9b3" stroke-width="2"' if event.is_shared else 'fill="#edf3fa"'
    rect = f'<rect x="{-half:g}" width="{2 * half:g}" height="{height}" {fill} stroke="{INK}"/>'
    return _Drawn(rect + text, half, half, height)


def _gate(event: Event) -> _Drawn:
    inputs = len(event.causes)
    if event.least == 1:
        outline, text = _OR, "OR"
    elif event.least == inputs:
        outline, text = _AND, "AND"
    else:
        outline, text = _OR, f"{event.least}/{inputs}"
    return _Drawn(wire(outline) + label(text, 0, 25), 19, 19, _GATE_HEIGHT)


def _side_by_side(causes: Sequence[_Drawn]) -> _Drawn:
    places = [0.0]
    for before, cause in pairwise(causes):
        places.append(places[-1] + before.right + _GAP + cause.left)
    middle = places[-1] / 2
    parts = [wire(f"M0 0V{_GAP}M{-middle:g} {_GAP}H{middle:g}")]
    for place, cause in zip(places, causes, strict=True):
        x = place - middle
        parts += [wire(f"M{x:g} {_GAP}v{_GAP}"), moved(cause.svg, x, 2 * _GAP)]
    height = 2 * _GAP + max(cause.height for cause in causes)
    return _Drawn("".join(parts), middle + causes[0].left, middle + causes[-1].right, height)


def _in_a_column(causes: Sequence[_Drawn]) -> _Drawn:
    """Many basic events hang one below another, which keeps the tree narrow."""
    parts, y = [], 0.0
    for cause in causes:
        y += _GAP
        parts += [
            wire(f"M0 0V{y + _BOX_HEIGHT / 2:g}h{_GAP}"),
            moved(cause.svg, _GAP + cause.left, y),
        ]
        y += cause.height
    return _Drawn("".join(parts), 0, _GAP + max(each.left + each.right for each in causes), y)


def _drawn(event: Event) -> _Drawn:
    if not event.causes:
        symbol = _TRANSFER if event.is_drawn_elsewhere else _BASIC
        return _above(_box(event), _Drawn(wire(symbol), 10, 10, 16))
    causes = [_drawn(cause) for cause in event.causes]
    are_leaves = not any(cause.causes for cause in event.causes)
    if are_leaves and len(causes) > _MOST_SIDE_BY_SIDE:
        below = _in_a_column(causes)
    else:
        below = _side_by_side(causes)
    if len(causes) > 1:
        below = _above(_gate(event), below)
    return _above(_box(event), below) if event.name else below


def tree_svg(top: Event) -> str | None:
    """None if a page could not show it legibly."""
    tree = _drawn(top)
    width, height = tree.left + tree.right + 2 * _GAP, tree.height + 2 * _GAP
    return page_svg(moved(tree.svg, tree.left + _GAP, _GAP), width, height)
