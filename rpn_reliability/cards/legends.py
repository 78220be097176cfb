"""Puts a legend, the short label of a card's key, into words."""

import re

from rpn_reliability.wording import joined

_ARROW = re.compile("→|->")


def spelled_out(key: str, legend: str) -> str:
    """Take a key and its legend, and give the legend with its ↑ and → in words.

    Any other legend is given back as it is, since nothing says whether it names what goes in or
    what comes out.
    """
    before, *after = (part.strip() for part in _ARROW.split(legend))
    if not after and "↑" not in before:
        return legend
    inputs = [name.strip() for name in before.split("↑") if name.strip()]
    outputs = ", then ".join(filter(None, after))
    if inputs:
        typing = f"type {joined(inputs)}, then press {key}"
        return f"{typing} to show {outputs}" if outputs else typing
    return f"shows {outputs}" if outputs else legend
