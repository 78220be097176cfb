from tests.support import DATA


def test_no_verdict_says_why(rpn67):
    result = rpn67("run 4 20 1 A 2 STO 4 B --json").json
    assert result["check"] is None
    assert "changed by hand" in result["no_verdict"]


def test_trace_prints_each_step(rpn67):
    lines = rpn67("run", DATA / "formats/plain.txt", "1", "A", "--trace").out.splitlines()
    assert lines[4:6] == ["005  RCL I     1.0000", "006  1/x       1.0000"]


def test_an_error_that_the_twin_foresaw_is_no_agreement(rpn67):
    outcome = rpn67("run binomial 3 50 A --json")
    assert (outcome.status, outcome.json["check"]["verdict"]) == (1, "no answer")
