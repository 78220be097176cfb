"""The `rpn67` command. Each subcommand has a file of its name, which loads only when it is used.

Start reading at `root.py`, and then at `run.py`.

- `pressing.py` is what `keys` and `run` share, and `piped.py` takes piped input.
- `batch.py` presses a line of keys for all three, and collects its warnings.
- `reporting.py` acts on `--report`, and `keeping.py` has what `transcribe --keep` prints.
- `options.py` has the shared options, and `output.py` the exit statuses, messages and JSON.
- `asking.py` shows a table's picture at a terminal, and `refusal.py` offers commands in a pipe.
- `solve.py` makes a subcommand of each model in `reports/solve/`.
"""

import errno
import gc
import io
import os
import re
import sys
from typing import NoReturn

import click

from rpn_reliability import shell
from rpn_reliability.cli import output
from rpn_reliability.cli.asking import with_pictures
from rpn_reliability.cli.root import rpn67
from rpn_reliability.errors import InputError

_INTERRUPTED = 130
_CLOSED_PIPE = 141
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
# A word that ends in a suffix, and is neither an option nor an @FILE.
_FILE_NAME = re.compile(r"[^-@].*\.[A-Za-z]\w*")


def _with_patterns_expanded(arguments: list[str]) -> list[str]:
    """Expand patterns such as `*.xml`, which the shells of Windows leave to the program.

    click can do this too, but it would also expand the key `*`.
    """
    found = []
    for argument in arguments:
        if _FILE_NAME.fullmatch(argument) and not os.path.exists(argument):
            from glob import glob

            found += sorted(glob(os.path.expanduser(argument))) or [argument]
        else:
            found.append(argument)
    return found


def _run_command() -> object:
    return rpn67.main(prog_name="rpn67", standalone_mode=False, windows_expand_args=False)


def _run() -> int:
    if shell.IS_WINDOWS:
        sys.argv[1:] = _with_patterns_expanded(sys.argv[1:])
    try:
        status = with_pictures(_run_command)
    except InputError as error:
        from rpn_reliability.cli.refusal import lines_of_error

        output.warn(*lines_of_error(error, sys.argv[1:]))
        return output.BAD_INPUT
    except click.ClickException as error:
        message = io.StringIO()
        error.show(message)
        print(output.safe_lines(message.getvalue()), end="", file=sys.stderr)
        return output.BAD_INPUT
    except click.Abort:
        output.warn("interrupted")
        return _INTERRUPTED
    return status if isinstance(status, int) else 0


def _status_after(failure: OSError, status: int) -> int:
    """The exit status of a command whose output could not be written."""
    # Windows reports a closed pipe as an invalid argument.
    is_closed_on_windows = shell.IS_WINDOWS and failure.errno == errno.EINVAL
    if isinstance(failure, BrokenPipeError) or is_closed_on_windows:
        return status if status in (output.BAD_INPUT, _INTERRUPTED) else _CLOSED_PIPE
    output.warn(f"cannot write the output: {failure.strerror}")
    return output.BAD_INPUT


def main() -> NoReturn:
    """Run the command line, and exit with its status."""
    # Our matrices are too small or too sparse to gain from threads, which only wait on each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Start-up makes many objects that live on, and to search them often for garbage is wasted.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    output.tolerate_any_encoding()
    output.outlive_closed_output()
    try:
        status = _run()
        sys.stdout.flush()
        if failure := output.write_failure():
            status = _status_after(failure, status)
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except OSError as error:
        # Python flushes again as it exits, and would report the same failure with a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = _status_after(error, output.DONE)
    sys.exit(status)
