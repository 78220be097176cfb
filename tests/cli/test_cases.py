"""Command lines whose answers come from the book, the papers and NIST."""

import json

import pytest

from tests.support import DATA, SHARED, assert_holds, needs_shared

FILES = [DATA / "pack/samples.json", DATA / "pack/fresh_problems.json", DATA / "models/cases.json"]
FILES += [DATA / "sheets/cases.json", DATA / "verdicts/cases.json", DATA / "audit/cases.json"]
FILES += [DATA / "pack/from_files/cases.json", DATA / "life/cases.json"]
FILES += [DATA / "audit/turns.json", DATA / "audit/alarms.json"]
OTHERS = [SHARED / "cardfiles" / name / "cases.json" for name in (".", "more", "published")]
OTHERS += [SHARED / "models/further/cases.json", SHARED / "models/life/cases.json"]
OTHERS += [SHARED / "sheets/roles/cases.json"]


@pytest.mark.parametrize(
    "path",
    [*FILES, *(pytest.param(path, marks=needs_shared) for path in OTHERS)],
    ids=[
        "book",
        "fresh",
        "models",
        "sheets",
        "verdicts",
        "audit",
        "from files",
        "life",
        "turns",
        "alarms",
        "card files",
        "more",
        "published",
        "further",
        "published lives",
        "roles",
    ],
)
def test_the_cases(rpn67, monkeypatch, path):
    monkeypatch.chdir(path.parent)
    cases = json.loads(path.read_text("utf-8"))
    assert cases
    for case in cases:
        outcome = rpn67(*case["args"], "--json")
        if cure := case.get("cure"):
            if outcome.status == 2:
                assert any(word in outcome.err for word in cure if word[:2] == "--"), case["name"]
            elif "--no-guess" not in cure or "--no-guess" not in str(outcome.json["warnings"]):
                assert_holds(outcome.json, case["expect"], case["rel"])
            outcome = rpn67(*case["args"], *cure, "--json")
        if "refused" in case:
            assert (outcome.status, case["refused"] in outcome.err) == (2, True), case["name"]
            continue
        assert outcome.status == case.get("exit", 0), case["name"]
        if isinstance(case.get("warns"), str):
            assert case["warns"] in " ".join(outcome.json["warnings"]), case["name"]
        elif "warns" in case:
            assert bool(outcome.json["warnings"]) == case["warns"], case["name"]
        assert_holds(outcome.json, case["expect"], case.get("rel", 1e-9))


@needs_shared
def test_the_printed_programs_and_their_faults(rpn67):
    book = rpn67("transcribe", SHARED / "pack/book.txt", "--out", "book", "--json").json
    assert [each["name"] for each in book["programs"]][3:] == [
        "binomial",
        "series-parallel",
        "leak-rate",
    ]
    assert len(book["illegible"]) == 4
    assert rpn67("replay --programs book").status == 0
    z = rpn67("run spec-limits --listing book/spec-limits.txt GTO 2 R/S --json")
    assert (z.status, z.json["x"], z.json["check"]["verdict"]) == (3, "21.645", "differs")
    inputs = "1.8e-8 STO 8 14400 STO 1 3600 STO 2 5 STO 3 2.678 STO 4 .01 STO 5"
    leak = rpn67(f"run leak-rate --listing book/leak-rate.txt {inputs} A --json")
    assert leak.status == 3
    assert leak.json["check"]["calculator"] < 0
