"""The many ways in which people, printers and other emulators write an instruction's name."""

import re
import unicodedata
from functools import cache
from itertools import product

from rpn_reliability.errors import nearest
from rpn_reliability.machine.instructions import BY_NAME, INDIRECT, Instruction
from rpn_reliability.machine.keyboard.keys import Control

# Where a name has signs that a shell would take, its first spelling here needs no quoting.
ALIASES = {
    "R/S": "rs run/stop stop",
    "1/x": "inv recip",
    "x^2": "sq x2 xsqr xsq x**2 xto2",
    "SQRT": "√ sqr sqrtx sqrt(x) sqrx",
    "%": "pct percent",
    "SUM+": "sigma+ σ+ s+ e+ sumplus sig+",
    "SUM-": "sigma- σ- s- e- summinus sig-",
    "y^x": "pow yx ytox ^ ** y↑x",
    "LN": "lnx",
    "e^x": "exp ex etox e↑x",
    "->P": "topolar top r->p pol >p ->pol ->polar",
    "->R": "torect tor p->r rec r<- >r ->rec ->rect",
    "RTN": "return ret",
    "RCLSUM": "rclσ+ rclsum+ rclsigma rclsigma+ rclsig+",
    ".": "· point",
    "ENTER": "ent ↑ enter↑ enter^ ent^",
    "CHS": "+/- ±",
    "/": "div divide",
    "*": "x mul times multiply",
    "+": "add plus",
    "-": "sub minus subtract",
    "N!": "fact x! ! factorial",
    "MEAN": "xbar x-bar avg xmean",
    "SDEV": "stddev sd",
    "%CH": "pctch δ% %chg delta%",
    "LOG": "logx log10",
    "10^x": "alog 10x 10tox 10↑x",
    "ASIN": "sin^-1 arcsin",
    "ACOS": "cos^-1 arccos",
    "ATAN": "tan^-1 arctan",
    "RND": "round",
    "x<>y": "swap xy xchy xexy x><y",
    "RDN": "roldn rolldn rolldown rdown rv rd",
    "RUP": "rolup rollup r^ ru",
    "PRTX": "-x- printx prx",
    "D->R": "torad dtor d>r ->rad deg->rad",
    "R->D": "todeg rtod r>d ->d ->deg rad->deg d<- d<-r",
    "->HMS": "tohms ->h.ms toh.ms h->h.ms h->hms >hms",
    "HMS->": "fromhms h.ms-> ->h h<- ->hr toh h.ms->h hms->h hms> hmsto",
    "HMS+": "h.ms+",
    "SPACE": "printspace prtspc prtspace printspc",
    "PRSTK": "stk printstack prtstk stack",
    "LSTX": "lastx",
    "WDATA": "w/data writedata",
    "x<>I": "swapi xchi xexi x><i",
    "PI": "π",
    "GRD": "grads",
    "P<>S": "swaps pchs pexs p><s",
    "CLREG": "clrreg clearreg",
    "PRREG": "reg printreg prtreg",
    "x!=y?": "xney x#y",
    "x=y?": "xeqy x==y",
    "x>y?": "xgty",
    "x!=0?": "xne0 x#0 x<>0",
    "x=0?": "xeq0 x==0",
    "x>0?": "xgt0",
    "x<0?": "xlt0",
    "x<=y?": "xley x=<y",
    "ISZ I": "isz",
    "DSZ I": "dsz",
    "STO I": "sti",
    "RCL I": "rci",
}
# Pairs of things that convert into each other, with the instruction for each direction.
_CONVERSIONS = (
    ("d", "r", "D->R", "R->D"),
    ("deg degrees", "rad radians", "D->R", "R->D"),
    ("r", "p", "->P", "->R"),
    ("rec rect rectangular", "pol polar", "->P", "->R"),
    ("h hr hours", "hms h.ms", "->HMS", "HMS->"),
)
# Other words for the first part of a name that takes an operand.
MNEMONICS = {
    "STO": "st store",
    "RCL": "rc recall",
    "GTO": "goto",
    "GSB": "gosub",
    "LBL": "label",
    "F?": "fs fs? tf",
    "SF": "stf",
    "CF": "clf",
    "STO+": "st+",
    "STO-": "st-",
    "STO*": "stox st* stx",
    "STO/": "st/",
}
# On the HP-67 each of these names fits two instructions, and the shift key says which is meant.
_SHIFT_DECIDES = {
    ("g", "->r"): "D->R",
    ("g", ">r"): "D->R",
    ("g", "tor"): "D->R",
    ("g", "sin"): "ASIN",
    ("g", "cos"): "ACOS",
    ("g", "tan"): "ATAN",
    ("g", "x<>y"): "x!=y?",
    ("g", "dsz"): "DSZ (i)",
    ("g", "dszi"): "DSZ (i)",
    ("g", "isz"): "ISZ (i)",
    ("g", "iszi"): "ISZ (i)",
    ("h", "sti"): "STO I",
    ("h", "stoi"): "STO I",
    ("h", "rci"): "RCL I",
    ("h", "rcli"): "RCL I",
    ("f", "reg"): "CLREG",
}
LABEL_MARKS = "*◆♦▸▶►◇♢•"
"""What printers and web pages put before LBL, to make it stand out."""
CONTROL_ALIASES = {"w/prgm": Control.PRGM, "clprg": Control.CLPRGM, "clpgm": Control.CLPRGM}
CONTROL_ALIASES |= dict.fromkeys(("print prgm", "printprgm", "print:prgm"), Control.PRPRGM)

_SIGNS = {"−–—‑": "-", "×✕⨯∗": "*", "÷": "/", "→⟶": "->", "←": "<-", "⇄⇆↔⇌↕≷⇔": "<>"}
_SIGNS |= {"≠": "!=", "≤⩽": "<=", "∑": "Σ", "∆": "Δ", "▼⬇": "↓", "▲⬆": "↑", "ᵡ": "x"}
_TO_PLAIN = str.maketrans({sign: plain for signs, plain in _SIGNS.items() for sign in signs})
_BRANCH = re.compile(r"(?i:(lbl|label|gto|goto|gsb|gosub))([fF]?)([A-Ea-e])")
_SMALL_I = re.compile(r"(STO?|RCL?|STORE|RECALL|ISZ|DSZ)[i¡]")
_LABEL_MARK = re.compile(f"^[{LABEL_MARKS}]\ufe0f?(?=lbl|label)", re.IGNORECASE)


def squeezed(text: str) -> str:
    """Blanks go and typographic signs become plain, but case is kept."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_TO_PLAIN)).translate(_TO_PLAIN)
    text = "".join(text.split()).replace("<->", "<>").replace("<=>", "<>")
    return text.replace("-->", "->").replace("=>", "->").replace("<--", "<-")


@cache
def _conversions() -> dict[str, Instruction]:
    """Each conversion with both of its ends named, such as deg->rad, degtorad and rad<-deg."""
    table: dict[str, Instruction] = {}
    for firsts, seconds, there, back in _CONVERSIONS:
        for first, second in product(firsts.split(), seconds.split()):
            for source, target, name in ((first, second, there), (second, first, back)):
                spellings = [source + arrow + target for arrow in ("->", ">", "to")]
                table |= dict.fromkeys([*spellings, f"{target}<-{source}"], BY_NAME[name])
    return table


def is_conversion(text: str) -> bool:
    return squeezed(text).casefold() in _conversions()


def _with_operand(instruction: Instruction) -> list[str]:
    mnemonic, operand = instruction.mnemonic, instruction.operand
    heads = [mnemonic, *MNEMONICS.get(mnemonic, "").split()]
    tails = [operand]
    if operand == INDIRECT:
        tails += ["ind"] if f"{mnemonic} I" in BY_NAME else ["ind", "i"]
    flag_tests = [f"f{operand}set?", f"fs{operand}?"] if mnemonic == "F?" else []
    return [head + tail for head in heads for tail in tails] + flag_tests


@cache
def _by_spelling() -> dict[str, Instruction]:
    table = dict(_conversions())
    for instruction in BY_NAME.values():
        spellings = [instruction.name, *ALIASES.get(instruction.name, "").split()]
        if instruction.operand in tuple("abcde"):
            continue
        if instruction.operand != INDIRECT:
            spellings.append(instruction.printed)
        if instruction.operand:
            spellings += _with_operand(instruction)
        elif instruction.name.endswith("?"):
            spellings = [text.rstrip("?") + mark for text in spellings for mark in ("?", "")]
        table |= dict.fromkeys((squeezed(text).casefold() for text in spellings), instruction)
    # Without its question mark, x<>y is the exchange.
    return table | {"x<>y?": BY_NAME["x!=y?"]}


def find_instruction(text: str) -> Instruction | None:
    """Case tells only label a from A and, after a name in capitals, indirect i from register I."""
    if text in BY_NAME:
        return BY_NAME[text]
    name = _LABEL_MARK.sub("", squeezed(text))
    if indirect := _SMALL_I.fullmatch(name):
        name = indirect[1] + INDIRECT
    if branch := _BRANCH.fullmatch(name):
        head, shift, label = branch.groups()
        mnemonic = _by_spelling()[f"{head.lower()}a"].mnemonic
        return BY_NAME[f"{mnemonic} {label.lower() if shift else label}"]
    return _by_spelling().get(name.casefold())


def find_shifted(shift: str, text: str) -> Instruction | None:
    if decided := _SHIFT_DECIDES.get((shift, squeezed(text).casefold())):
        return BY_NAME[decided]
    instruction = find_instruction(text)
    if shift == "g" and instruction and instruction.mnemonic in ("LBL", "GSB"):
        return BY_NAME[f"{instruction.mnemonic} {instruction.operand.lower()}"]
    return instruction


def find_control(text: str) -> Control | None:
    return Control.__members__.get(text.upper()) or CONTROL_ALIASES.get(text.lower())


def takes_operand(word: str) -> bool:
    """Whether the word is the first part of a name, such as STO or GSB."""
    name = _LABEL_MARK.sub("", squeezed(word)).casefold()
    if name in ("print", "last", "isz", "dsz", "lblf"):
        return True
    return name not in _by_spelling() and f"{name}0" in _by_spelling()


def _has_one_wrong_letter(word: str, spelling: str) -> bool:
    """Names of one or two letters are left out, since nearly any such word is that close to one."""
    if len(word) <= 2 or len(word) != len(spelling):
        return False
    return sum(typed != right for typed, right in zip(word, spelling, strict=True)) == 1


def nearest_names(text: str) -> list[str]:
    spellings = {text: instruction.name for text, instruction in _by_spelling().items()}
    spellings |= {control.name: control.name for control in Control}
    word = squeezed(text).casefold()
    transposed = [name for spelling, name in spellings.items() if sorted(spelling) == sorted(word)]
    one_off = [each for each in spellings if _has_one_wrong_letter(word, each.casefold())]
    close = nearest(word, spellings, cutoff=0.8) or nearest(word, one_off)
    return [*transposed[:1], *(spellings[match] for match in close)]
