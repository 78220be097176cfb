"""A block diagram as the card `blocks` builds it. The screen draws it without loading a model."""

from dataclasses import dataclass, field

from rpn_reliability.cards.crosscheck.twin import IncompleteError
from rpn_reliability.wording import counted

# ENTER A doubles a diagram, so a few keys can make one too large to write out.
MOST_BLOCKS = 50_000
SOUGHT = "needed"
"""The name of the block whose reliability is to be found."""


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

    def _can_flatten(self, member: "Diagram") -> bool:
        return member.kind == self.kind and member.copies == 1 and self.copies == 1

    def inputs(self) -> "list[Diagram | float | None]":
        """The members, with a series inside a series flattened, and likewise for parallel."""
        inputs: list[Diagram | float | None] = []
        # A loop, because a long chain of keys nests too deeply for recursion.
        waiting = list(reversed(self.members))
        while waiting:
            each = waiting.pop()
            if isinstance(each, Diagram) and self._can_flatten(each):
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
                # The last one added comes out first, so the text is added backwards.
                first, *others = each.inputs()
                waiting.append(")")
                for member in reversed(others):
                    waiting += [member, ", "]
                waiting.append(first)
            elif isinstance(each, str):
                words.append(each)
            elif each is None:
                words.append(SOUGHT)
            else:
                reliabilities.append(each)
                words.append(f"block{len(reliabilities)}")
        return "".join(words), reliabilities
