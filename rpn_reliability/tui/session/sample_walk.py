"""`:sample`: a walk through a sample problem, one stop at a time."""

from rpn_reliability.cards.keycard.reader import Sample, Stop
from rpn_reliability.errors import InputError
from rpn_reliability.machine.display import compact
from rpn_reliability.machine.state import State
from rpn_reliability.reports.card_pages import SOURCE_NAMES
from rpn_reliability.tui.session.memory import Walk
from rpn_reliability.tui.session.workspace import Workspace


def _sample(workspace: Workspace) -> Sample | None:
    return (
        workspace.card.keycard.samples[workspace.walk.sample]
        if workspace.card and workspace.walk
        else None
    )


def next_stop(workspace: Workspace) -> Stop | None:
    """Take the workspace, and give its sample's next stop, or None if no sample is under way."""
    sample = _sample(workspace)
    return sample.stops[workspace.walk.stop] if sample and workspace.walk else None


def prompt(workspace: Workspace) -> str:
    """Take the workspace, and give the prompt for its sample's next stop, or "" if it has none."""
    sample, stop = _sample(workspace), next_stop(workspace)
    if not (sample and stop and workspace.walk):
        return ""
    aim = f" ({stop.name})" if stop.name else ""
    place = f"Line {workspace.walk.stop + 1} of {len(sample.stops)}"
    return f"{place}: press Enter to run  {stop.keys} {aim}"


def begin(workspace: Workspace, number: str, forced: bool) -> None:
    """Clear the workspace's calculator, load its card again, and start the sample with this number.

    An empty number means the first sample, and one that the card lacks raises an InputError. With
    `forced`, this goes on even if the program in memory cannot be kept in a file.
    """
    card = workspace.card
    if card is None or not card.keycard.samples:
        raise InputError("there is no sample problem here: type :card to choose a card")
    choices = [str(n + 1) for n in range(len(card.keycard.samples))]
    if number and number not in choices:
        raise InputError(f"this card's samples are {', '.join(choices)}")
    workspace.keep_program(forced, successor=card.program)
    workspace.machine.restore(State())
    workspace.load(card)
    workspace.walk = Walk(choices.index(number or "1"))
    sample = card.keycard.samples[workspace.walk.sample]
    workspace.say(f"{sample.title} ({SOURCE_NAMES[sample.source]}). {sample.problem}")


def advance(workspace: Workspace) -> None:
    """After a stop's keys: hold the display against the sample, and move on."""
    sample, stop, walk = _sample(workspace), next_stop(workspace), workspace.walk
    if not (sample and stop and walk and workspace.card):
        return
    name = stop.name or stop.keys
    if compact(workspace.machine.display) != stop.shows:
        workspace.warn(f"{name}: the sample expects {stop.shows}")
    elif stop.printed:
        workspace.say(f"{name}: {stop.shows}. The source prints {stop.printed}.")
    else:
        workspace.say(f"{name}: {stop.shows}, as in the sample.")
    workspace.walk = walk._replace(stop=walk.stop + 1)
    if workspace.walk.stop == len(sample.stops):
        workspace.walk = None
        is_last = walk.sample + 1 == len(workspace.card.keycard.samples)
        more = "" if is_last else f", or :sample {walk.sample + 2}"
        workspace.say(f"That ends the sample. Now try your own numbers{more}.")
