"""An HP-67/97 with the Reliability/QA pack, that checks its own answers.

The public interface is this module's names and those of `rpn_reliability.models`.
"""

from rpn_reliability.calculator import Calculator
from rpn_reliability.errors import InputError, StepLimitError

__version__ = "1.0.0"
__all__ = ["Calculator", "InputError", "StepLimitError", "__version__"]
