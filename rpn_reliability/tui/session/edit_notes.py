"""Says what a key did in PRGM mode."""

from rpn_reliability.machine.instructions import BY_CODE, Instruction, used_steps
from rpn_reliability.machine.keyboard.keys import Control, Key
from rpn_reliability.machine.state import STEPS
from rpn_reliability.tui.session.workspace import Workspace


def _step_line(step: int, instruction: Instruction) -> str:
    codes = f"{instruction.hp67_keys}  (HP-97 {instruction.hp97_keys})"
    return f"{step:03}  {instruction.name}   {codes}"


def report_edit(workspace: Workspace, key: Key, program: bytes, step: int) -> None:
    """The program and the step are those from before the key."""
    if isinstance(key, Instruction) and step == STEPS:
        workspace.warn(f"No step can follow {STEPS}. GTO .000 goes to the top.")
    elif isinstance(key, Instruction):
        workspace.say(f"Inserted {_step_line(step + 1, key)}")
        if len(used_steps(program)) == STEPS:
            workspace.warn(f"{BY_CODE[program[-1]].name} was lost: program memory is full.")
    elif key is Control.DEL and step:
        workspace.say(f"Deleted {_step_line(step, BY_CODE[program[step - 1]])}")
