"""`:solve`: alone for the card's problem, or with a model and the shell's files and options."""

from rich.console import Group
from rich.text import Text

from rpn_reliability.errors import InputError, unknown
from rpn_reliability.machine.keyboard.plain_commands import HELP_WORDS
from rpn_reliability.reports.card_pages import KEY_STYLE, grid, search_with_models, section
from rpn_reliability.reports.solve import MODELS
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.pages import Page
from rpn_reliability.tui.session.workspace import Workspace

_HOW = (
    (":solve", "solves in full the problem that you typed for a card"),
    (":solve MODEL --help", "lists a model's options"),
    (":solve MODEL --example", "solves its example, and --show-example shows the input"),
    (":solve MODEL FILE", "reads a file, or with the word paste the table that you last pasted"),
    (":report FILE", "then writes the answer, as FILE.html or FILE.md"),
)


def as_command(line: str) -> str | None:
    """The line with its colon, if it is `rpn67 solve …` as in a shell, or `solve MODEL …`."""
    words = line.lower().split()
    if words[:2] == ["rpn67", "solve"]:
        return f":{line.split(maxsplit=1)[1]}"
    if len(words) > 1 and words[0] == "solve" and words[1] in MODELS:
        return f":{line}"
    return None


def _list_models(workspace: Workspace) -> None:
    models = section("Models", grid(MODELS.items(), KEY_STYLE))
    about = Text("A model solves a problem without keys, and gives intervals and plots.\n")
    workspace.pages.open(Page(":solve", Group(about, grid(_HOW, KEY_STYLE), models)))


def _solve_card(workspace: Workspace) -> None:
    card = workspace.card
    if card and card.keycard.twin:
        workspace.solving.solve_card(card)
        return
    _list_models(workspace)
    cause = f"{card.name} has no model of its own" if card else "no card is loaded"
    raise InputError(f"{cause}: name a model after :solve, or type :card to choose a card")


def show_help(call: Call) -> bool:
    """Open the page for `:help solve` or `:help solve MODEL`, and tell whether it was either."""
    first, _, model = call.argument.lower().removeprefix(":").partition(" ")
    if first != "solve":
        return False
    if model in MODELS:
        solve(call._replace(argument=f"{model} --help"))
    else:
        _list_models(call.workspace)
    return True


def solve(call: Call) -> None:
    workspace = call.workspace
    word, _, rest = call.argument.partition(" ")
    name = word.lower()
    if name in HELP_WORDS:
        _list_models(workspace)
    elif workspace.machine.running:
        raise InputError("a program is running: type :solve again when it has stopped")
    elif not name:
        _solve_card(workspace)
    elif name in MODELS:
        # It loads the models' readers, which would slow the start.
        from rpn_reliability.tui.commands.model_line import carry_out

        carry_out(call, name, rest.strip())
    else:
        workspace.solving.begin_model_line(f":solve {call.argument}")
        fitting = search_with_models(word).models if word[0].isalpha() else ()
        advice = "Name a model first, or type :solve alone for the problem on the card"
        if len(fitting) == 1:
            advice = f"The model for that is :solve {fitting[0]}"
        raise InputError(f"{unknown('model', word, MODELS)}. {advice}")
