"""Refuses the standby blocks that the formulas do not cover, and warns of doubtful ones."""

from collections import Counter
from collections.abc import Mapping

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.models.input_checks import FigureError, warning_about
from rpn_reliability.models.system_model.parser import Block, contents
from rpn_reliability.models.system_model.parts import Parts, part_error
from rpn_reliability.models.system_model.standby import Standby
from rpn_reliability.wording import thousands

MOST_ALIKE = 10_000
MOST_UNLIKE = 50
MOST_BLOCKS = 10_000
MOST_UNLIKE_IN_ALL = 3_000
_LONGEST = 80

Standbys = Mapping[str, Standby]


def check_sizes(standbys: Standbys) -> None:
    if len(standbys) > MOST_BLOCKS:
        raise InputError(
            f"there are more standby blocks than the limit of {thousands(MOST_BLOCKS)}"
        )
    for text, block in standbys.items():
        kind = "like" if block.is_alike else "unlike"
        most = MOST_ALIKE if block.is_alike else MOST_UNLIKE
        if block.size > most:
            raise InputError(
                f"{quoted(text)} has more than the limit of {thousands(most)} {kind} parts"
            )
    unlike = sum(each.size for each in standbys.values() if each.size > 2 and not each.is_alike)
    if unlike > MOST_UNLIKE_IN_ALL:
        raise InputError(
            "the standby blocks of three or more unlike parts hold more than the limit of "
            f"{thousands(MOST_UNLIKE_IN_ALL)} parts in all"
        )


def check_sharing(diagrams: Mapping[tuple[str, ...], Block], standbys: Standbys) -> None:
    """A spare that is also used elsewhere is refused. Diagrams go by their place in the file."""
    first_leaf: dict[str, str] = {}
    for place, diagram in diagrams.items():
        names, copies = contents(diagram)
        for leaf in dict.fromkeys(names):
            if leaf not in standbys:
                if first_leaf.setdefault(leaf, leaf) != leaf:
                    raise _shared(leaf, first_leaf[leaf], place)
                continue
            for name in standbys[leaf].named:
                if first_leaf.setdefault(name, leaf) != leaf:
                    raise _shared(name, leaf, place)
        for each in copies:
            check_sharing({place: each.block}, standbys)


def _shared(name: str, block: str, place: tuple[str, ...]) -> FigureError:
    return FigureError(
        f"{' '.join(place)}: {quoted(name)} is in {quoted(block, _LONGEST)} and is also used "
        "elsewhere, but a part of a standby block cannot be shared. Give a separate part its own "
        "name, or write the whole standby block alike in each place",
        *place,
    )


def check_copies(diagram: Block, standbys: Standbys, *place: str) -> None:
    """Refuse a block written twice whose named parts would be shared, but not its copies."""
    names, copies = contents(diagram)
    for leaf, times in Counter(names).items():
        if times == 1 or leaf not in standbys:
            continue
        has_copies = len(standbys[leaf].named) < len(standbys[leaf].members)
        if has_copies:
            raise FigureError(
                f"{' '.join(place)}: {quoted(leaf, _LONGEST)} is written twice, which would share "
                f"{quoted(standbys[leaf].named[0])} between two sets of spares, since n * part "
                "makes new parts each time. If it is one block, give each spare its own name",
                *place,
            )
    for each in copies:
        check_copies(each.block, standbys, *place)


def check_rates(standbys: Standbys, parts: Parts) -> None:
    """Refuse a part of a standby block that has no constant failure rate."""
    for text, block in standbys.items():
        for name, _ in block.members:
            life = parts.lives.get(name)
            if name in parts.sought_rates or (life and life.shape is None):
                continue
            kind = "a Weibull life" if life else "a reliability in place of a rate"
            raise part_error(
                name,
                f"has {kind}, but the parts of {quoted(text, _LONGEST)} need constant failure "
                'rates: give it a failure_rate (a number or "?") or an mtbf',
            )


def standby_warnings(standbys: Standbys) -> list[str]:
    """These standby blocks are legal, but look like slips."""
    spareless, badly_switched, switch_as_spare = [], [], []
    for text, block in standbys.items():
        last_name, _ = block.members[-1]
        if block.size == 1:
            spareless.append(text)
        if block.switch < 0.5:
            badly_switched.append(text)
        if last_name == "switch" and block.first != "switch":
            switch_as_spare.append(text)
    return [
        *warning_about(
            spareless, "there is no spare. For one part and one spare, write standby(2 * part)"
        ),
        *warning_about(
            badly_switched,
            "the switch fails more often than not. Give the chance that it works, such as 0.98",
        ),
        *warning_about(
            switch_as_spare,
            "'switch' is taken as one more spare. For a change-over, write switch = 0.98",
        ),
    ]
