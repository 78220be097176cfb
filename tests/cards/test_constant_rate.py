"""Cards 7 and 8 assume a constant failure rate, and warn where the times speak against it."""

import math
from itertools import pairwise

import pytest

WORN, RANDOM = (880, 930, 960, 1000, 1020, 1070, 1100), (40, 170, 390, 560, 1100, 1500, 3200)


def hazard_rate(times):
    return (
        f"run hazard-rate {times[-1]} A "
        + " ".join(f"{t} R/S R/S" for t in times[-2::-1])
        + " 0 R/S R/S"
    )


def least_squares(times):
    pairs = (f"{t} D {math.log(1 - n / len(times)):.8f} R/S" for n, t in enumerate(times[:-1], 1))
    return f"run least-squares {' '.join(f'{t} A' for t in times)} {' '.join(pairs)} e"


def gaps(times):
    first, *rest = (later - earlier for earlier, later in pairwise((0, *times)))
    return f"{first} C " + " ".join(f"{gap} R/S" for gap in rest)


@pytest.mark.parametrize("times", [WORN, RANDOM])
def test_the_warning_comes_with_the_answer(rpn67, times):
    lines = [
        f"{hazard_rate(times)} B",
        f"{hazard_rate(times)} {gaps(times)} E",
        least_squares(times),
    ]
    for line in lines:
        outcome = rpn67(f"{line} --json").json
        assert outcome["check"]["verdict"] == "agrees"
        assert any("wear-out" in each for each in outcome["warnings"]) == (times is WORN)
