"""The 250 instructions. Each is declared once: byte, names, key codes, operation and meaning."""

from collections.abc import Iterator
from typing import NamedTuple

from rpn_reliability.machine import registers
from rpn_reliability.machine.operations import (
    Kind,
    Lift,
    Operation,
    binary,
    control,
    counter,
    from_sums,
    paired,
    plain,
    push,
    rearranged,
    replaces_x,
    setting,
    stack_arithmetic,
    storage_arithmetic,
    store,
    test,
    unary,
    within_entry,
)


class Instruction(NamedTuple):
    code: int
    name: str
    hp67_keys: str
    hp97_keys: str
    printed: str
    operation: Operation
    meaning: str

    @property
    def mnemonic(self) -> str:
        return self.name.partition(" ")[0]

    @property
    def operand(self) -> str:
        return self.name.partition(" ")[2]


LABELS = "0123456789ABCDEabcde"
INDIRECT = "(i)"

_Row = tuple[int, str, str, str, str, Operation, str]
_I = str(registers.INDEX)
_AT_I = "indirect(r)"
_ENTRY = Operation(Kind.ENTRY)

# fmt: off
_SINGLES: list[_Row] = [
    (0x00, "R/S", "84", "51", "R/S", control(), "run from the current step, or stop"),
    (0x01, "1/x", "35 62", "52", "1/X", unary("reciprocal(x)"), "reciprocal"),
    (0x02, "x^2", "32 54", "53", "X²", unary("x * x"), "square"),
    (0x03, "SQRT", "31 54", "54", "√X", unary("root(x)"), "square root"),
    (0x04, "%", "31 82", "55", "%", unary("y * x / 100", takes=2), "x per cent of y"),
    (0x05, "SUM+", "21", "56", "Σ+", unary("accumulate(r, y, x, 1)", Lift.DISABLE, takes=2),
     "add the point (x, y) to the sums in S4-S9"),
    (0x06, "y^x", "35 63", "31", "Yˣ", binary("power(y, x)"), "y to the power x"),
    (0x07, "LN", "31 52", "32", "LN", unary("ln(x)"), "natural logarithm"),
    (0x08, "e^x", "32 52", "33", "eˣ", unary("exp(x)"), "e to the power x"),
    (0x09, "->P", "32 72", "34", "→P", paired("to_polar(y, x, m.angle)"),
     "to polar: radius in x, angle in y"),
    (0x0A, "SIN", "31 62", "41", "SIN", unary("sin(x, m.angle)"), "sine"),
    (0x0B, "COS", "31 63", "42", "COS", unary("cos(x, m.angle)"), "cosine"),
    (0x0C, "TAN", "31 64", "43", "TAN", unary("tan(x, m.angle)"), "tangent"),
    (0x0D, "->R", "31 72", "44", "→R", paired("to_rectangular(y, x, m.angle)"),
     "to rectangular, from radius x and angle y"),
    (0x0E, "RTN", "35 22", "24", "RTN", Operation(Kind.RETURN),
     "return or stop; from the keyboard, go to step 000"),
    (0x0F, "RCLSUM", "34 21", "36 56", "RCLΣ", from_sums("r[SUM_X], r[SUM_Y]"),
     "recall the sums of x and of y"),
    (0x1A, ".", "83", "-62", ".", _ENTRY, "decimal point"),
    (0x1B, "ENTER", "41", "-21", "ENT↑", rearranged("xxyz", Lift.DISABLE),
     "copy x into y; the next number replaces x"),
    (0x1C, "CHS", "42", "-22", "CHS", replaces_x("x = -x", 1),
     "change the sign of x or of the exponent"),
    (0x1D, "EEX", "43", "-23", "EEX", _ENTRY, "key in a power of ten"),
    (0x1E, "/", "81", "-24", "÷", stack_arithmetic("/"), "y divided by x"),
    (0x20, "PAUSE", "35 72", "16 51", "PSE", control(), "show x for a second and take keys"),
    (0x21, "N!", "35 81", "16 52", "N!", unary("factorial(x)"), "factorial"),
    (0x22, "MEAN", "31 21", "16 53", "x̄", from_sums("means(r)"), "means of x and y"),
    (0x23, "SDEV", "32 21", "16 54", "S", from_sums("deviations(r)"),
     "sample standard deviations of x and y"),
    (0x24, "%CH", "32 82", "16 55", "%CH", unary("divide(add(x, -y) * 100, y)", takes=2),
     "per cent change from y to x"),
    (0x25, "SUM-", "35 21", "16 56", "Σ-", unary("accumulate(r, y, x, -1)", Lift.DISABLE, takes=2),
     "take the point (x, y) out of the sums"),
    (0x26, "ABS", "35 64", "16 31", "ABS", unary("abs(x)"), "absolute value"),
    (0x27, "LOG", "31 53", "16 32", "LOG", unary("log(x)"), "common logarithm"),
    (0x28, "10^x", "32 53", "16 33", "10ˣ", unary("ten_to(x)"), "ten to the power x"),
    (0x29, "INT", "31 83", "16 34", "INT", unary("integer_part(x)"), "integer part"),
    (0x2A, "ASIN", "32 62", "16 41", "SIN⁻¹", unary("asin(x, m.angle)"), "inverse sine"),
    (0x2B, "ACOS", "32 63", "16 42", "COS⁻¹", unary("acos(x, m.angle)"), "inverse cosine"),
    (0x2C, "ATAN", "32 64", "16 43", "TAN⁻¹", unary("atan(x, m.angle)"), "inverse tangent"),
    (0x2D, "FRAC", "32 83", "16 44", "FRC", unary("fraction(x)"), "fractional part"),
    (0x2E, "RND", "31 24", "16 24", "RND", unary("round_as_shown(x, m.notation, m.digits)"),
     "round x to the digits shown"),
    (0x30, "x<>y", "35 52", "-41", "X⇄Y", rearranged("yxzt"), "exchange x and y"),
    (0x31, "RDN", "35 53", "-31", "R↓", rearranged("yztx"), "roll the stack down"),
    (0x32, "CLX", "44", "-51", "CLX", replaces_x("x = ZERO", 0, Lift.DISABLE),
     "clear x; the next number replaces it"),
    (0x33, "ENG", "35 23", "-13", "ENG", setting("notation", "'ENG'"), "engineering notation"),
    (0x34, "FIX", "31 23", "-11", "FIX", setting("notation", "'FIX'"),
     "fixed point; DSP n sets the decimals"),
    (0x35, "PRTX", "31 84", "-14", "PRTX", control(Lift.KEEP), "print x"),
    (0x36, "SCI", "32 23", "-12", "SCI", setting("notation", "'SCI'"), "scientific notation"),
    (0x37, "+", "61", "-55", "+", stack_arithmetic("+"), "y plus x"),
    (0x38, "-", "51", "-45", "-", stack_arithmetic("-"), "y minus x"),
    (0x39, "*", "71", "-35", "×", stack_arithmetic("*"), "y times x"),
    (0x3A, "D->R", "32 73", "16 45", "D→R", unary("to_radians(x)"), "degrees to radians"),
    (0x3B, "R->D", "31 73", "16 46", "R→D", unary("to_degrees(x)"), "radians to degrees"),
    (0x3C, "->HMS", "32 74", "16 35", "→HMS", unary("to_hms(x)"), "decimal hours to H.MMSS"),
    (0x3D, "HMS->", "31 74", "16 36", "HMS→", unary("from_hms(x)"), "H.MMSS to decimal hours"),
    (0x40, "HMS+", "35 83", "16-55", "HMS+", binary("add_hms(y, x)"), "add two times in H.MMSS"),
    (0x41, "SPACE", "35 84", "16-11", "SPC", within_entry(control()), "advance the paper"),
    (0x42, "PRSTK", "32 84", "16-14", "PRST", control(Lift.KEEP), "print T, Z, Y and X"),
    (0x43, "LSTX", "35 82", "16-63", "LSTX", push("lastx"), "recall x as it was before a function"),
    (0x44, "WDATA", "31 41", "16-61", "WDTA", control(), "write the registers to a data file"),
    (0x45, "MERGE", "32 41", "16-62", "MRG", within_entry(plain("m.merging = True")),
     "the next load keeps the steps up to this one"),
    (0x46, "x<>I", "35 24", "16-41", "X⇄I", replaces_x(f"x, r[{_I}] = r[{_I}], x", 1),
     "exchange x and I"),
    (0x47, "RUP", "35 54", "16-31", "R↑", rearranged("txyz"), "roll the stack up"),
    (0x48, "PI", "35 73", "16-24", "Pi", push("PI"), "3.141592654"),
    (0x49, "DEG", "35 41", "16-21", "DEG", setting("angle", "'DEG'", Lift.ENABLE), "use degrees"),
    (0x4A, "RAD", "35 42", "16-22", "RAD", setting("angle", "'RAD'", Lift.ENABLE), "use radians"),
    (0x4B, "GRD", "35 43", "16-23", "GRAD", setting("angle", "'GRD'", Lift.ENABLE), "use grads"),
    (0x4C, "P<>S", "31 42", "16-51", "P⇄S", plain("r[:10], r[10:20] = r[10:20], r[:10]"),
     "exchange registers 0-9 with S0-S9"),
    (0x4D, "CLREG", "31 43", "16-53", "CLRG", plain("clear_primary(r)"),
     "clear registers 0-9, A-E and I"),
    (0x4E, "PRREG", "35 74", "16-13", "PREG", control(Lift.KEEP), "print registers 0-9, A-E and I"),
    (0x50, "x!=y?", "32 61", "16-32", "X≠Y?", test("x != y", takes=2), "do the next step if x ≠ y"),
    (0x51, "x=y?", "32 51", "16-33", "X=Y?", test("x == y", takes=2), "do the next step if x = y"),
    (0x52, "x>y?", "32 81", "16-34", "X>Y?", test("x > y", takes=2), "do the next step if x > y"),
    (0x53, "x!=0?", "31 61", "16-42", "X≠0?", test("x", takes=1), "do the next step if x ≠ 0"),
    (0x54, "x=0?", "31 51", "16-43", "X=0?", test("not x", takes=1), "do the next step if x = 0"),
    (0x55, "x>0?", "31 81", "16-44", "X>0?", test("x > ZERO", takes=1),
     "do the next step if x > 0"),
    (0x56, "x<0?", "31 71", "16-45", "X<0?", test("x < ZERO", takes=1),
     "do the next step if x < 0"),
    (0x57, "x<=y?", "32 71", "16-35", "X≤Y?", test("x <= y", takes=2), "do the next step if x ≤ y"),
    (0x5C, "ISZ I", "31 34", "16 26 46", "ISZI", counter(_I, "+"), "add 1 to I; skip a step at 0"),
    (0x5D, "ISZ (i)", "32 34", "16 26 45", "ISZi", counter(_AT_I, "+"),
     "add 1 to the register that I names; skip a step at 0"),
    (0x5E, "DSZ I", "31 33", "16 25 46", "DSZI", counter(_I, "-"),
     "take 1 from I; skip a step at 0"),
    (0x5F, "DSZ (i)", "32 33", "16 25 45", "DSZi", counter(_AT_I, "-"),
     "take 1 from the register that I names; skip a step at 0"),
    (0x6F, "DSP (i)", "23 24", "-63 45", "DSPi", setting("digits", "indirect_digits(r)"),
     "show as many decimals as I says"),
    (0x3E, "STO (i)", "33 24", "35 45", "STOi", store(_AT_I),
     "store x in the register that I names"),
    (0x3F, "RCL (i)", "34 24", "36 45", "RCLi", push(f"r[{_AT_I}]"),
     "recall the register that I names"),
    (0x7F, "RCL I", "35 34", "36 46", "RCLI", push(f"r[{_I}]"), "recall register I"),
    (0x9F, "STO I", "35 33", "35 46", "STOI", store(_I), "store x in register I"),
]

_STORAGE_ARITHMETIC = [
    (0x80, "/", "81", "-24", "÷", "divide {} by x"),
    (0xA0, "-", "51", "-45", "-", "subtract x from {}"),
    (0xC0, "+", "61", "-55", "+", "add x to {}"),
    (0xE0, "*", "71", "-35", "×", "multiply {} by x"),
]
# fmt: on


def _key(operand: str) -> str:
    """The key code of a digit or of A to E, the same on both models."""
    return f"0{operand}" if operand.isdigit() else f"1{'ABCDE'.index(operand.upper()) + 1}"


def _digits() -> Iterator[_Row]:
    for n in range(10):
        yield 0x10 + n, f"{n}", f"0{n}", f"0{n}", f"{n}", _ENTRY, "digit"
        digits = setting("digits", f"{n}")
        yield 0x60 + n, f"DSP {n}", f"23 0{n}", f"-63 0{n}", f"DSP{n}", digits, f"show {n} decimals"


def _flags() -> Iterator[_Row]:
    for n in range(4):
        flag = f"m.flags[{n}]"
        tested = test(flag)
        meaning = f"do the next step if flag {n} is set"
        if n >= 2:
            tested = test("v", f"v = {flag}; {flag} = False")
            meaning += ", and clear it"
        yield 0x58 + n, f"F? {n}", f"35 71 0{n}", f"16 23 0{n}", f"F{n}?", tested, meaning
        clears, sets = plain(f"{flag} = False"), plain(f"{flag} = True")
        yield 0x6A + n, f"CF {n}", f"35 61 0{n}", f"16 22 0{n}", f"CF{n}", clears, f"clear flag {n}"
        yield 0x8A + n, f"SF {n}", f"35 51 0{n}", f"16 21 0{n}", f"SF{n}", sets, f"set flag {n}"


def _storage() -> Iterator[_Row]:
    for n, name in enumerate("0123456789ABCDE"):
        key, address = _key(name), str(registers.NAMES.index(name))
        recall = push(f"r[{address}]"), f"recall register {name}"
        storing = store(address), f"store x in register {name}"
        yield 0x70 + n, f"RCL {name}", f"34 {key}", f"36 {key}", f"RCL{name}", *recall
        yield 0x90 + n, f"STO {name}", f"33 {key}", f"35 {key}", f"STO{name}", *storing
    for base, sign, hp67, hp97, symbol, meaning in _STORAGE_ARITHMETIC:
        for n in range(10):
            keys = f"33 {hp67} 0{n}", f"35{hp97} 0{n}"
            does = storage_arithmetic(str(n), sign), meaning.format(f"register {n}")
            yield base + n, f"STO{sign} {n}", *keys, f"ST{symbol}{n}", *does
        does = storage_arithmetic(_AT_I, sign), meaning.format("the register that I names")
        yield base + 15, f"STO{sign} (i)", f"33 {hp67} 24", f"35{hp97} 45", f"ST{symbol}i", *does


def _branches() -> Iterator[_Row]:
    call, goto = Operation(Kind.CALL), Operation(Kind.GOTO)
    for base, name, hp67, hp67_shifted, hp97, operation, verb in (
        (0xB0, "GSB", "31 22", "32 22", "23", call, "call"),
        (0xD0, "GTO", "22", "22 31", "22", goto, "go to"),
        (0xF0, "LBL", "31 25", "32 25", "21", plain(""), "mark"),
    ):
        for n, label in enumerate(LABELS):
            key = _key(label)
            if label.islower():
                # The bytes of a to e are those of A to E in the row of sixteen before.
                code = base + LABELS.index(label.upper()) - 16
                keys = f"{hp67_shifted} {key}", f"{hp97} 16 {key}"
            else:
                code = base + n
                keys = f"{hp67} {key}", f"{hp97} {key}"
            printed = f"*LBL{label}" if name == "LBL" else name + label
            yield code, f"{name} {label}", *keys, printed, operation, f"{verb} label {label}"
        if name != "LBL":
            keys = f"{hp67} 24", f"{hp97} 45"
            meaning = f"{verb} the label that I names, or -I steps back"
            yield base + 15, f"{name} (i)", *keys, f"{name}i", operation, meaning


_ROWS = (*_SINGLES, *_digits(), *_flags(), *_storage(), *_branches())
BY_CODE = {row[0]: Instruction(*row) for row in _ROWS}
BY_NAME = {instruction.name: instruction for instruction in BY_CODE.values()}


def used_steps(program: bytes) -> bytes:
    """A program without the R/S steps that fill the rest of memory."""
    return program.rstrip(bytes([BY_NAME["R/S"].code]))


def step_names(program: bytes) -> list[str]:
    """The unused steps at the program's end are left out."""
    return [BY_CODE[code].name for code in used_steps(program)]


def find_label(program: bytes, label: str, start: int) -> int | None:
    """The step of the first such label from `start` downward, wrapping round."""
    code = BY_NAME[f"LBL {label}"].code
    index = program.find(code, start - 1)
    if index < 0:
        index = program.find(code)
    return index + 1 if index >= 0 else None
