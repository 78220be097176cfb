"""A block diagram as the card `blocks` builds it. The screen draws it without loading a model."""

from dataclasses import dataclass, field

from rpn_reliability.cards.crosscheck.twin import IncompleteError
from rpn_reliability.wording import counted

# ENTER A doubles a diagram, so a few keys can make one too large to write out.
MOST_BLOCKS = 50_000
SOUGHT = "needed"


@dataclass(frozen=True, eq=False)
class Diagram:
    kind: str
    """Either "series" or "parallel"."""
    members: "tuple[Diagram | float | None, ...]" = field(repr=False)
    """Diagrams and reliabilities. None is a block whose reliability is sought."""
    copies: float = 1
    """How many times its one member is repeated."""
    target: float | None = None
    size: int = field(init=False)
    """How many reliabilities it holds."""
    depth: int = field(init=False)
    """How many keys deep it is nested."""

    def __post_init__(self) -> None:
        size = sum(each.size if isinstance(each, Diagram) else 1 for each in self.members)
        object.__setattr__(self, "size", min(size, MOST_BLOCKS + 1))
        depths = [each.depth for each in self.members if isinstance(each, Diagram)]
        object.__setattr__(self, "depth", max(depths, default=0) + 1)

    def inputs(self) -> "list[Diagram | float | None]":
        """Series within series is one long series. A chain of keys may be too deep to recurse."""
        inputs: list[Diagram | float | None] = []
        waiting = list(reversed(self.members))
        while waiting:
            each = waiting.pop()
            is_alike = isinstance(each, Diagram) and each.kind == self.kind
            if isinstance(each, Diagram) and is_alike and each.copies == self.copies == 1:
                waiting += reversed(each.members)
            else:
                inputs.append(each)
        return inputs

    def written(self) -> tuple[str, list[float]]:
        """The structure as `system` takes it, and the reliabilities of block1, block2..."""
        if self.size > MOST_BLOCKS:
            raise IncompleteError(
                f"the diagram has more than {counted(MOST_BLOCKS, 'block')}: "
                "use C or D for identical ones"
            )
        words: list[str] = []
        reliabilities: list[float] = []
        waiting: list[Diagram | float | str | None] = [self]
        while waiting:
            each = waiting.pop()
            if isinstance(each, Diagram):
                times = "" if each.copies == 1 else f"{each.copies:.0f} * "
                words.append(f"{each.kind}({times}")
                parted = [part for member in each.inputs() for part in (", ", member)]
                waiting += [")", *reversed(parted[1:])]
            elif isinstance(each, str) or each is None:
                words.append(each or SOUGHT)
            else:
                reliabilities.append(each)
                words.append(f"block{len(reliabilities)}")
        return "".join(words), reliabilities
