from rpn_reliability.tui.session.notebook import Notebook
from tests.support import DATA
from tests.tui.bench import Bench

LOAD = f":load {DATA / 'audit' / 'small_root.txt'}"
FINDING = "3 of 10 digits are sound: 0.0003333333704 without rounding."


def dimmed(bench):
    """The characters of the small display that are drawn dim."""
    line = next(line for line in bench.lines(50, 23) if "3.335" in line.plain)
    return "".join(
        line.plain[span.start : span.end] for span in line.spans if "black" in str(span.style)
    )


def test_the_audit_dims_digits_and_marks_the_step():
    bench = Bench(LOAD, ":audit", "3000 A")
    assert FINDING in bench.text
    assert "007 - <- loses" in bench.text
    assert dimmed(bench) == "5000000"
    bench.enter(":audit")
    assert ("are sound" in bench.text, dimmed(bench)) == (False, "")


def test_it_covers_the_result_that_is_already_on_display():
    bench = Bench(LOAD, "3000", "A", ":regs")
    before = bench.workspace.state.copy()
    assert FINDING in bench.enter(":audit").text
    assert bench.workspace.state == before


def test_it_stays_on_through_undo_and_reset():
    bench = Bench(LOAD, "3000 A", "5 ENTER", ":audit", ":undo")
    assert FINDING in bench.text
    assert "9 of 10 digits" in bench.enter(":reset", "2 SQRT x^2").text


def test_a_number_that_it_could_not_follow_is_not_called_sound():
    bench = Bench("1 3 /")
    bench.workspace.restore(bench.workspace.remember()._replace(notebook=Notebook()))
    assert "If the numbers from before the audit were exact" in bench.enter(":audit").text


def test_the_mark_leaves_a_step_that_has_moved_but_a_breakpoint_moves_with_it():
    bench = Bench(LOAD, "3000 A", ":audit", ":break 7", "PRGM GTO .001 ABS RUN")
    assert ("loses" in bench.text, "of the earlier program" in bench.text) == (False, True)
    assert bench.workspace.machine.runner.breakpoints == {8}
    assert bench.enter("PRGM DEL RUN").workspace.machine.runner.breakpoints == {7}


def test_a_turn_is_warned_of_once_whenever_the_audit_began():
    warning = "Rounding changed the outcome of the key INT."
    for lines in ([":audit", "1 3 / 3 * INT"], ["1 3 / 3 * INT", ":audit"]):
        bench = Bench(*lines)
        assert warning in bench.text
        assert bench.enter("2 3 +").text.count(warning) == (lines[0] == ":audit")
        assert not bench.workspace.notes.latest
