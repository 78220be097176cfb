"""`rpn67 completion`."""

import click
from click.shell_completion import get_completion_class

from rpn_reliability.cli.options import examples


@click.command(
    "completion",
    epilog=examples(
        "completion bash >> ~/.bashrc",
        "completion zsh >> ~/.zshrc",
        "completion fish > ~/.config/fish/completions/rpn67.fish",
    ),
)
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion_command(context: click.Context, shell: str) -> None:
    """Print a script for Tab completion in your shell.

    With it the shell completes commands, options and cards.
    """
    writer = get_completion_class(shell)
    assert writer is not None
    print(writer(context.find_root().command, {}, "rpn67", "_RPN67_COMPLETE").source())
