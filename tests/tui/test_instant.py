import pytest

from rpn_reliability.machine.instructions import BY_CODE, BY_NAME, step_names
from rpn_reliability.machine.keyboard.keypad import CAPS
from rpn_reliability.machine.keyboard.keys import key_name
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.tui.instant_keys import CAP_OF, after_keystroke
from tests.terminal import Terminal
from tests.tui.bench import Bench

CHARACTER_OF = {cap: character for character, cap in reversed(CAP_OF.items())}
F9, BACKSPACE = "\x1b[20~", "\x7f"


def characters_for(instruction):
    return [CHARACTER_OF[CAPS.get(code, code[1])] for code in instruction.hp67_keys.split()]


def typed(characters):
    waiting, keys = (), []
    for character in characters:
        key, waiting = after_keystroke(waiting, character)
        keys += [key_name(key)] if key is not None else []
    return keys


@pytest.mark.parametrize("half", [0, 1])
def test_all_250_instructions_are_recorded_by_their_keystrokes(half):
    instructions = list(BY_CODE.values())[half::2]
    bench = Bench("PRGM").click(*typed(c for each in instructions for c in characters_for(each)))
    assert len(instructions) == 125
    assert step_names(bench.workspace.state.program) == [each.name for each in instructions]


def test_a_small_letter_is_the_card_s_small_key_unless_a_prefix_waits():
    assert typed("aAsatafatfa") == ["a", "A", "STO A", "GTO A", "a", "GTO a"]


@pytest.mark.parametrize(
    ("characters", "x", "stored", "step"),
    [
        ("9tf9", 3, 0, 0),
        ("8s12s+/1", 2, 4, 0),
        ("5s+-1", 1, 0, 0),
        ("t.1.012", 0, 0, 12),
        ("t.300", 0, 0, 76),
        ("5h-7", 57, 0, 0),
    ],
)
def test_the_firmware_s_rules_for_prefixes(characters, x, stored, step):
    state = Bench().click(*typed(characters)).workspace.state
    assert (state.x, state.registers[1], state.step) == (x, stored, step)


def test_any_key_clears_an_error_as_on_the_machine():
    bench = Bench(":card binomial").click("0", "1/x", "7", "8")
    assert (bench.workspace.state.error, bench.workspace.state.x) == (None, 8)


def test_keys_act_as_they_are_typed_and_the_mode_is_kept():
    with Terminal("--instant") as terminal:
        terminal.send("73\r*")
        terminal.wait_for("X 5329.00")
        terminal.send("f")
        terminal.wait_for("instant f ›")
        terminal.send("9s1" + BACKSPACE + "2r1+")
        terminal.wait_for("X 75.00")
        terminal.send("\tfwAg9h" + "t\tq")
        terminal.wait_for("'q' is no key")
        terminal.send("4A")
        terminal.wait_for("X 16.00")
        terminal.send("?")
        terminal.wait_for("Backspace", "CLX")
        terminal.enter(":regs", "Registers")
    with Terminal("--fresh") as terminal:
        terminal.wait_for("instant ›")
        terminal.send(F9)
        terminal.wait_for("typed by name")
        terminal.enter("2 3+", "X 5.00")


def test_digits_keyed_in_a_pause_make_one_number():
    with Terminal() as terminal:
        terminal.enter("PRGM LBL A CF 3 LBL 1 PAUSE F? 3 RTN GTO 1 RUN")
        terminal.enter(":instant", "instant ›")
        terminal.send("A")
        terminal.wait_for("PAUSE DEG")
        terminal.send("42")
        terminal.wait_for("X 42.00", "RUN DEG")


def test_a_click_on_a_shifted_legend_does_its_function():
    with Terminal(columns=130, rows=32) as terminal:
        terminal.enter("81", "X 81.")
        row = next(n for n, line in enumerate(terminal.screen.display) if "√X" in line)
        column = terminal.screen.display[row].index("√X")
        terminal.send("".join(f"\x1b[<0;{column + 1};{row + 1}{end}" for end in "Mm"))
        terminal.wait_for("X 9.00")


def test_every_instruction_can_be_named_by_its_caps_in_a_line():
    for each in BY_CODE.values():
        caps = [CAPS.get(code, code[1]) for code in each.hp67_keys.split()]
        if caps[0] in ("f", "g", "h"):
            assert [word.keys for word in read_keys(" ".join(caps))] == [(each,)], caps
    assert read_keys("h STO I 3+")[0].keys == (BY_NAME["STO I"],)


def test_a_number_that_came_in_a_line_is_ended():
    assert Bench(":instant", "12.5").click("3").workspace.state.x == 3
