"""How much of a long sweep to run: a seeded sample in `make test`, and all in `make sweeps`."""

import os

WHOLE = bool(os.environ.get("WHOLE_SWEEPS"))


def sampled(rounds):
    return rounds if WHOLE else max(rounds // 20, min(rounds, 2))
