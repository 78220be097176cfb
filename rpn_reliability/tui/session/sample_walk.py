"""`:sample`: a walk through a sample problem, one stop at a time."""

from rpn_reliability.cards.keycard import Sample, Stop
from rpn_reliability.errors import InputError
from rpn_reliability.machine.display import compact
from rpn_reliability.machine.state import State
from rpn_reliability.reports.card_pages import SOURCE_NAMES
from rpn_reliability.tui.session.memory import Walk
from rpn_reliability.tui.session.workspace import Desk


def _sample(desk: Desk) -> Sample | None:
    return desk.card.face.samples[desk.walk.sample] if desk.card and desk.walk else None


def next_stop(desk: Desk) -> Stop | None:
    sample = _sample(desk)
    return sample.stops[desk.walk.stop] if sample and desk.walk else None


def prompt(desk: Desk) -> str:
    sample, stop = _sample(desk), next_stop(desk)
    if not (sample and stop and desk.walk):
        return ""
    aim = f" for {stop.name}" if stop.name else ""
    return f"Stop {desk.walk.stop + 1} of {len(sample.stops)}. Enter presses  {stop.keys} {aim}"


def begin(desk: Desk, number: str, forced: bool) -> None:
    card = desk.card
    if card is None or not card.face.samples:
        raise InputError("there is no sample to walk through: pick a card with :card")
    choices = [str(n + 1) for n in range(len(card.face.samples))]
    if number and number not in choices:
        raise InputError(f"this card's samples are {', '.join(choices)}")
    desk.keep_program(forced, successor=card.program)
    desk.machine.restore(State())
    desk.load(card)
    desk.walk = Walk(choices.index(number or "1"))
    sample = card.face.samples[desk.walk.sample]
    desk.say(f"{sample.title} ({SOURCE_NAMES[sample.source]}). {sample.problem}")


def advance(desk: Desk) -> None:
    """After a stop's keys: hold the display against the sample, and move on."""
    sample, stop, walk = _sample(desk), next_stop(desk), desk.walk
    if not (sample and stop and walk and desk.card):
        return
    name = stop.name or stop.keys
    if compact(desk.machine.display) != stop.shows:
        desk.warn(f"{name}: the sample has {stop.shows}")
    elif stop.printed:
        desk.say(f"{name}: {stop.shows}. The source prints {stop.printed}.")
    else:
        desk.say(f"{name}: {stop.shows}, as in the sample.")
    desk.walk = walk._replace(stop=walk.stop + 1)
    if desk.walk.stop == len(sample.stops):
        desk.walk = None
        more = f", or :sample {walk.sample + 2}" * (walk.sample + 1 < len(desk.card.face.samples))
        desk.say(f"That was the last stop. Now try your own numbers (F6 shows how){more}.")
