"""The reasons for which a verdict is withheld. Each message names the cause."""


class CannotFollowError(Exception):
    """The keys look like a slip, or the twin has lost track of the problem."""


class OutOfOrderError(CannotFollowError):
    """A key needs an earlier one. After a slip, that slip is the better reason to give."""


class MissingNumberError(CannotFollowError):
    """A card key found too few keyed numbers. The message goes on from the key's name."""


class IncompleteError(Exception):
    """The keys so far give no problem for a native model. The message says what to do."""
