import os
import subprocess
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

import pytest

from rpn_reliability import Calculator
from rpn_reliability.cards.keycard.reader import bundled_names
from rpn_reliability.cards.keying.checked_machine import CheckedMachine
from rpn_reliability.cards.library.catalog import find_card
from rpn_reliability.machine.keyboard.words import read_keys

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
SHARED = ROOT.parent / "shared"
COMMAND = [sys.executable, "-m", "rpn_reliability"]

needs_shared = pytest.mark.skipif(
    not (SHARED / "cardfiles").is_dir(),
    reason="other people's programs are not part of the project, and ../shared is absent",
)


def not_on_windows(reason):
    return pytest.mark.skipif(sys.platform == "win32", reason=f"Windows {reason}")


def link(name, target):
    """Windows allows symbolic links only to some users, and Wine only pretends to make them."""
    with suppress(OSError):
        os.symlink(target, name)
    if not os.path.islink(name):
        pytest.skip("symbolic links cannot be made here")


@cache
def has_oxidd():
    """Wine cannot load it. Anywhere else that would be a fault."""
    try:
        import oxidd  # noqa: F401
    except ImportError:
        return sys.platform != "win32"
    return True


def skip_without_oxidd(*_):
    if not has_oxidd():
        pytest.skip("the library oxidd cannot be loaded, as under Wine")


def pressed(keys, listing=None):
    calculator = Calculator()
    if listing:
        calculator.load_listing(listing.replace(", ", "\n"))
    calculator.press(keys)
    return calculator.snapshot()


# The property tests load each bundled card thousands of times.
_BUNDLED = bundled_names()
_bundled_card = cache(find_card)


def checked_after(card, keys):
    if isinstance(card, str):
        card = _bundled_card(card) if card in _BUNDLED else find_card(card)
    checked = CheckedMachine(card)
    checked.machine.enter(read_keys(keys))
    return checked


def spawn(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    done = subprocess.run([*COMMAND, *arguments], timeout=120, check=False, **options)
    if isinstance(done.stdout, bytes):
        done.stdout = done.stdout.replace(os.linesep.encode(), b"\n")
    return done


def assert_holds(got, want, rel):
    """Compare the part of a JSON result that `want` names."""
    if isinstance(want, dict):
        for name, value in want.items():
            found = " ".join(got[name].split()) if name == "display" else got[name]
            assert_holds(found, value, rel)
    elif isinstance(want, list):
        for pair in zip(got, want, strict=True):
            assert_holds(*pair, rel)
    elif isinstance(want, int | float):
        assert float(got) == pytest.approx(want, rel=rel, abs=0)
    else:
        assert got == want
