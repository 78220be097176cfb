import shutil
from pathlib import Path

import pytest

from rpn_reliability import __version__
from rpn_reliability.cards.catalog import bundled_keycards
from tests.support import DATA, ROOT, spawn

SAMPLE = "20 trials, 1 failure, 90%"
HOSTILE = "[bold red]x[/] [/nope] \x1b]0;title\x07\x1b[2J"


@pytest.mark.parametrize(
    ("line", "status", "out", "err"),
    [
        ("keys 2 -3 +", 0, "-1.00\n", ""),
        ("keys 3 4 ->P", 0, "5.00\n", ""),
        ("keys 5 PRTX", 0, "           5.00   ***\n5.00\n", ""),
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
            f"0.82\n✓ lower limit 0.82 agrees: exact 0.8190390366 for {SAMPLE}\n",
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


def test_no_verdict_says_why(rpn67):
    result = rpn67("run 4 20 1 A 2 STO 2 B --json").json
    assert result["check"] is None
    assert "changed by hand" in result["no_verdict"]


def test_trace_prints_each_step(rpn67):
    lines = rpn67("run", DATA / "formats/plain.txt", "1", "A", "--trace").out.splitlines()
    assert lines[4:6] == ["005  RCL I     1.0000", "006  1/x       1.0000"]


def test_replay_fails_on_a_listing_with_a_wrong_step(rpn67):
    Path("mine").mkdir()
    right = (ROOT / "programs/hazard-rate.txt").read_text()
    Path("mine/hazard-rate.txt").write_text(right)
    assert rpn67("replay --programs mine").status == 0
    Path("mine/hazard-rate.txt").write_text(right.replace("STO- 3", "STO+ 3"))
    outcome = rpn67("replay --programs mine")
    assert outcome.status == 1
    assert "FAILS" in outcome.out
    keys = "9 A 4 R/S R/S 0 R/S R/S 4 C 5 R/S"
    assert rpn67(f"run 7 --listing mine/hazard-rate.txt {keys}").status == 3


@pytest.mark.parametrize("name", bundled_keycards())
def test_every_card_survives_each_round_trip(rpn67, name):
    want = rpn67(f"run {name} --json").json
    for out in ("a.txt", "b.txt --style hp67", "c.txt --style hp97", "d.crd", "e.hpp"):
        assert rpn67(f"transcribe {name} --out {out}").status == 0
        assert rpn67(f"run {out.split()[0]} --json").json == want


def test_transcribe_overwrites_nothing_without_force(rpn67):
    shutil.copy(DATA / "formats/book.txt", ".")
    outcome = rpn67("transcribe book.txt --out out")
    assert "step 005: read 'RCL1 36 46' as RCL I" in outcome.out
    assert "A SMUDGED PAGE: illegible" in outcome.out
    written = Path("out/sum-of-reciprocals.txt")
    assert "# count down from n" in written.read_text()
    written.write_text("mine")
    assert rpn67("transcribe book.txt binomial --out out").status == 2
    assert (written.read_text(), list(Path("out").iterdir())) == ("mine", [written])
    assert rpn67("transcribe book.txt --out out --force").status == 0
    assert written.read_text() != "mine"


def test_a_title_cannot_choose_where_its_file_goes(rpn67):
    Path("book.txt").write_text(
        (DATA / "formats/book.txt").read_text().replace("SUM OF", "../../x")
    )
    files = rpn67("transcribe book.txt --out out --json").json["programs"][0]["files"]
    assert files == ["out/x-reciprocals.txt"]


def test_wdata_writes_a_file_that_loads_again(rpn67):
    Path("registers.txt").write_text("mine")
    stored = rpn67("keys -1.5e-70 STO 3 P<>S 7 STO E WDATA --json")
    assert "registers-2.txt" in stored.err
    loaded = rpn67("keys --data registers-2.txt --json")
    assert loaded.json["registers"] == {"S3": "-1.5e-70", "E": "7"}
    assert rpn67("keys WDATA --wdata registers.txt").status == 2
    assert Path("registers.txt").read_text() == "mine"


def test_markup_and_escapes_stay_text(rpn67):
    Path("mine.txt").write_text(f"# title: {HOSTILE}\n# key A: {HOSTILE}\nLBL A # {HOSTILE}\nRTN")
    Path("s.toml").write_text('[components]\na = 0.9\n[missions]\n"[/nope]\\u001b[2J" = "a"')
    lines = (["show", "mine.txt"], ["transcribe", "mine.txt"], ["solve", "system", "s.toml"])
    for arguments in (*lines, ["run", "[/nope]\x1b[2J.txt"], ["cards", "[/nope]\x1b[2J"]):
        _, out, err = rpn67(*arguments)
        assert "[/nope]" in out + err
        assert "\x1b" not in out + err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_piped_input_is_a_line_in_and_the_display_out(encoding):
    done = spawn("--card", "4", input="20 1 A\r\n\r\noops\r\nB\r\n2 ×\r\n".encode(encoding))
    assert (done.returncode, done.stdout) == (2, b"20.00\n0.82\n1.64\n")
    assert b"line 3: unknown key 'oops'" in done.stderr
    assert b"agrees" in done.stderr
    assert not Path("home").exists()


def test_shell_completion(rpn67, monkeypatch):
    assert "_RPN67_COMPLETE" in rpn67("completion zsh").out
    monkeypatch.setenv("_RPN67_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", "rpn67 run bi")
    monkeypatch.setenv("COMP_CWORD", "2")
    assert rpn67("").out == "plain,binomial\n"


def test_a_replay_of_no_stops_fails(rpn67):
    Path("x.txt").write_text("LBL A\nRTN")
    Path("x.toml").write_text(
        'samples = [{new_labels = ["b"], stops = [{keys = "b", shows = "1"}]}]'
    )
    outcome = rpn67("replay x.toml")
    assert outcome.status == 1
    assert "nothing was tested" in outcome.err
