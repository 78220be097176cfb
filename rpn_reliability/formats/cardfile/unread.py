"""Formats that are recognised only so that they can be refused by name."""

from typing import NoReturn

from rpn_reliability.errors import InputError

_REMEDY = "which rpn67 does not read: copy its steps into a text listing"


def refuse_teocalc(_text: str) -> NoReturn:
    """Refuse the text of a TeoCalc card."""
    raise InputError(f"is a TeoCalc card (.t67), {_REMEDY}")


def refuse_hp67card(_data: bytes) -> NoReturn:
    """Refuse the bytes of a file that starts with HP67CARD."""
    raise InputError(f"is an .hp67card file (it starts with HP67CARD), {_REMEDY}")
