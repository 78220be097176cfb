"""The answers that a card has given to the problem in hand, kept for a report."""

from collections.abc import Callable

from rpn_reliability.cards.crosscheck.verdicts import Finding, Result

_MOST_ANSWERS = 200
_MOST_DIFFERENCES = 20


class Answers:
    def __init__(self) -> None:
        self.current: list[Finding] = []
        """The latest answers that hold for the problem as it now is, oldest first."""
        self.left_out = 0
        """How many older ones there were."""
        self.differences: list[Finding] = []
        """The first stops that differed since the card went in, whatever their problem."""
        self.difference_count = 0

    def add(self, finding: Finding, is_working: bool) -> None:
        """Take the finding at a stop, and whether that is only a step on the way to an answer."""
        result = finding.expected
        if finding.differs:
            self.difference_count += 1
            if len(self.differences) < _MOST_DIFFERENCES:
                self.differences.append(finding)
        elif isinstance(result, Result) and not (is_working or result.senseless):
            self.current = [each for each in self.current if not each.repeats(finding)]
            self.current.append(finding)
            if len(self.current) > _MOST_ANSWERS:
                del self.current[0]
                self.left_out += 1

    def drop(self, is_outdated: Callable[[str], bool] = lambda name: True) -> None:
        """Take a test of an answer's name, and forget the answers that pass it, by default all."""
        self.current = [
            each
            for each in self.current
            if isinstance(each.expected, Result) and not is_outdated(each.expected.name)
        ]
        if not self.current:
            self.left_out = 0
