import re
from pathlib import Path

import pytest

from rpn_reliability import __version__
from tests.support import spawn

SAMPLE = "20 trials, 1 failure, 90%"
HOSTILE = "[bold red]x[/] [/nope] \x1b]0;title\x07\x1b[2J"


@pytest.mark.parametrize(
    ("line", "status", "out", "err"),
    [
        ("keys 2 -3 +", 0, "-1.00\n", ""),
        ("keys 3 4 ->P", 0, "5.00\n", ""),
        ("keys 2 3 + PRTX", 0, "           5.00  ***\n5.00\n", ""),
        ("keys 5 sq --tape norm", 0, "           5.00   X²\n25.00\n", ""),
        ("keys PRINT PRGM", 0, "001    R/S        51\n0.00\n", ""),
        ("keys 0 1/x", 1, "Error\n", "division by zero"),
        ("keys 12345678901", 0, "1234567890.\n", "only ten digits count"),
        ("keys 2 SQTR", 2, "", "nearest: SQRT"),
        ("keys 2 --jsn", 2, "", "nearest: --json"),
        ("keys PRGM LBL 1 GTO 1 RUN GSB 1 --max-steps 50", 1, "0.00\n", "limit of 50 steps"),
        ("run binomal", 2, "", "nearest: binomial"),
        ("run missing.txt", 2, "", "missing.txt: cannot be read"),
        (
            "run 4 20 1 A B",
            0,
            f"0.82\n✓ lower limit 0.82, rounded up from 0.819, agrees: "
            f"exact 0.8190390366 for {SAMPLE}\n",
            "",
        ),
        ("rnu", 2, "", "nearest: run"),
        ("--version", 0, f"rpn67 {__version__}\n", ""),
    ],
)
def test_output_and_exit_status(rpn67, line, status, out, err):
    outcome = rpn67(line)
    assert outcome[:2] == (status, out)
    assert err in outcome.err if err else not outcome.err


@pytest.mark.parametrize(
    "line",
    [
        "keys --json 1",
        "run --json 4 20 1 A B --trace",
        "run 4 20 --json 1 A",
        "replay --json 4",
        "cards --json",
        "show 4 --json",
        "transcribe binomial --json",
        "solve --json life --example",
    ],
)
def test_json_is_one_object_wherever_the_option_stands(rpn67, line):
    assert isinstance(rpn67(line).json, dict)


@pytest.mark.parametrize(
    "command", ["", "keys", "run", "replay", "cards", "show", "transcribe", "solve", "solve life"]
)
def test_help_has_examples(rpn67, command):
    assert f"    rpn67 {command}" in rpn67(f"{command} --help").out.partition("Examples:")[2]


def test_markup_and_escapes_stay_text(rpn67):
    Path("mine.txt").write_text(f"# title: {HOSTILE}\n# key A: {HOSTILE}\nLBL A # {HOSTILE}\nRTN")
    Path("s.toml").write_text('[components]\na = 0.9\n[missions]\n"[/nope]\\u001b[2J" = "a"')
    lines = (["show", "mine.txt"], ["transcribe", "mine.txt"], ["solve", "system", "s.toml"])
    for arguments in (*lines, ["run", "[/nope]\x1b[2J.txt"], ["cards", "[/nope]\x1b[2J"]):
        _, out, err = rpn67(*arguments)
        assert re.search(r"\[[/\\]nope]", out + err)
        assert "\x1b" not in out + err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_piped_input_is_a_line_in_and_the_display_out(encoding):
    done = spawn("--card", "4", input="20 1 A\r\n\r\noops\r\nB\r\n2 ×\r\n".encode(encoding))
    assert (done.returncode, done.stdout) == (2, b"20.00\n0.82\n1.64\n")
    assert b"line 3: unknown key 'oops'" in done.stderr
    assert b"agrees" in done.stderr
    assert not Path("home").exists()
