"""Coverage-guided fuzzing of one parser: `make fuzz ARGS="listing 180"`. Not run in CI.

A find is written to the working folder. Add it to FINDS in test_damage.py.
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["rpn_reliability"]):
    from rpn_reliability import InputError, models
    from tests.parsers import PARSERS

    for model in models.__all__:
        getattr(models, model)


def main(name, seconds="180"):
    parse, seeds = PARSERS[name]

    def attempt(data):
        with suppress(InputError):
            parse(data)

    corpus = Path(tempfile.mkdtemp())
    for number, seed in enumerate(seeds):
        (corpus / str(number)).write_bytes(seed)
    atheris.Setup([name, str(corpus), f"-max_total_time={seconds}", "-timeout=20"], attempt)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
