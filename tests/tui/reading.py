"""The screen as a person reads it."""

import re


def running_text(lines):
    """The calculator and then the notebook, with single blanks in place of line ends and walls."""
    top = re.match(r"[╭+] HP-67 .*? [╮+]", lines[0])
    edge = top.end() if top and lines[0][top.end() :].strip() else 0
    sides = [line[:edge] for line in lines] + [line[edge:] for line in lines]
    return " ".join(" ".join(sides).replace("│", " ").split())
