"""An HP-67/97 with the Reliability/QA pack, that checks its own answers.

The public interface is this module's names and those of `rpn_reliability.models`. Start reading at
`calculator.py`, which is the calculator as a library.

`machine` is the calculator, `formats` reads and writes its programs, and `cards` adds instructions
and a cross-check to them. `models` is the mathematics, and `modelfiles` reads its input files.
`reports` says what came out, and `tui` and `cli` are the screen and the command line. `errors.py`,
`wording.py`, `text.py`, `files.py` and `tomlfile.py` serve them all.
"""

from rpn_reliability.calculator import Calculator
from rpn_reliability.errors import InputError, StepLimitError

__version__ = "1.3.0"
__all__ = ["Calculator", "InputError", "StepLimitError", "__version__"]
