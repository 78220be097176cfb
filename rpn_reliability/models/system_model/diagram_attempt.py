"""Builds a decision diagram with the library oxidd, in one order and within so many nodes."""

import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from pathlib import Path

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from rpn_reliability.errors import InputError
from rpn_reliability.models.input_checks import Progress
from rpn_reliability.models.system_model.decision_diagram import FAILED, WORKING, Diagram
from rpn_reliability.models.system_model.formula import Formula, FormulaGate

_LEAST_CACHE = 2**15
_NODES_TO_A_CACHE_ENTRY = 4
_SECONDS_BETWEEN_REPORTS = 0.05
_MEGABYTE = 2**20
_INPUTS_TO_A_MEGABYTE_OF_STACK = 2_100
_STACK_SIZE_LOCK = threading.Lock()


def _start(work: Callable[[], None], inputs: int) -> None:
    """oxidd recurses once for each input, and would crash on a stack of the usual size."""
    with _STACK_SIZE_LOCK:
        usual = threading.stack_size((8 + inputs // _INPUTS_TO_A_MEGABYTE_OF_STACK) * _MEGABYTE)
        try:
            threading.Thread(target=work, daemon=True).start()
        finally:
            threading.stack_size(usual)


def _read(file: Path, order: tuple[int, ...]) -> Diagram:
    """In DDDMP text, a node is its number from 1, its input, and its high and low branches."""
    with file.open(encoding="ascii") as lines:
        header = {}
        for line in lines:
            key, *values = line.split()
            if key == ".nodes":
                break
            header[key] = values
        # The two ends come first, in either order.
        ends = [WORKING if next(lines).split()[1] == "T" else FAILED for _ in range(2)]
    count = int(header[".nnodes"][0])
    # Given a path, numpy reads in large pieces, and not line by line.
    table = np.loadtxt(
        file,
        np.int32,
        comments=None,
        skiprows=len(header) + 1 + len(ends),
        usecols=(1, 2, 3),
        max_rows=count - len(ends),
        ndmin=2,
        encoding="ascii",
    )
    numbers = np.arange(-1, count, dtype=np.int32)
    numbers[1:3] = ends
    # The file counts only the inputs that the diagram depends on.
    levels = np.array(header[".permids"], np.int32)[table[:, 0]]
    return Diagram(
        order,
        np.insert(levels, 0, [len(order), len(order)]),
        lows=np.insert(numbers[table[:, 2]], 0, [FAILED, WORKING]),
        highs=np.insert(numbers[table[:, 1]], 0, [FAILED, WORKING]),
    )


class Attempt:
    """The joins run in a thread, so that a long one holds up neither progress nor Ctrl-C."""

    def __init__(self, formula: Formula, order: tuple[int, ...], room: int) -> None:
        self._formula, self._order, self._room = formula, order, room
        self.nodes = self.joins = self._gates_built = 0
        self._is_given_up = False
        self._held: list[BDDFunction] = []
        """Every result is kept, or oxidd would free nodes at times that differ from run to run.

        Whether an order fits into its room would then be a matter of chance.
        """

    def run(self, progress: Progress) -> Diagram | None:
        """None if it needs more nodes than its `room`."""
        try:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                file = Path(folder, "diagram")
                return _read(file, self._order) if self._wait_for(file, progress) else None
        except OSError as error:
            cause = error.strerror or error
            raise InputError(f"the decision diagram needs a temporary file: {cause}") from None

    def _wait_for(self, file: Path, progress: Progress) -> bool:
        outcome: Future[bool] = Future()

        def work() -> None:
            try:
                outcome.set_result(self._write(file))
            except BaseException as error:  # noqa: BLE001 - the waiting thread raises it
                outcome.set_exception(error)

        try:
            _start(work, self._formula.inputs)
            while not wait([outcome], _SECONDS_BETWEEN_REPORTS).done:
                progress(self._share())
        finally:
            self._is_given_up = True
        if not outcome.result():
            progress(self._share())
        return outcome.result()

    def _share(self) -> float:
        return self._gates_built / (len(self._formula.gates) + 1)

    def _write(self, file: Path) -> bool:
        cache = max(_LEAST_CACHE, self._room // _NODES_TO_A_CACHE_ENTRY)
        manager = BDDManager(self._room + len(self._order), cache, 1)
        manager.add_vars(len(self._order))
        built = {number: manager.var(level) for level, number in enumerate(self._order)}
        try:
            for number, gate in enumerate(self._formula.gates, self._formula.inputs):
                built[number] = self._gate(gate, built, manager)
                self._gates_built += 1
        except DDMemoryError:
            return False
        except CancelledError:
            # Passing it on would keep the nodes alive in its traceback.
            return False
        finally:
            self.nodes = manager.num_inner_nodes()
            self._held.clear()
        manager.export_dddmp(file, [built[len(built) - 1]], ascii=True)
        return True

    def _hold(self, joined: BDDFunction) -> BDDFunction:
        if self._is_given_up:
            raise CancelledError
        self._held.append(joined)
        self.joins += 1
        return joined

    def _gate(
        self, gate: FormulaGate, built: dict[int, BDDFunction], manager: BDDManager
    ) -> BDDFunction:
        # Joining from the lowest level up keeps each join short.
        terms = [built[term] for term in gate.terms]
        terms.sort(key=lambda term: term.node_level() or 0, reverse=True)
        if gate.needed == 1:
            return self._in_pairs(BDDFunction.__or__, terms)
        if gate.needed == len(terms):
            return self._in_pairs(BDDFunction.__and__, terms)
        # For each count: whether at least so many of the terms taken so far work.
        at_least = {0: manager.true()}
        never = manager.false()
        for taken, term in enumerate(terms, 1):
            fewest = max(1, gate.needed - (len(terms) - taken))
            for count in range(min(taken, gate.needed), fewest - 1, -1):
                without_it = at_least.get(count, never)
                at_least[count] = self._hold(term.ite(at_least[count - 1], without_it))
        return at_least[gate.needed]

    def _in_pairs(
        self, join: Callable[[BDDFunction, BDDFunction], BDDFunction], terms: list[BDDFunction]
    ) -> BDDFunction:
        while len(terms) > 1:
            joined = [self._hold(join(a, b)) for a, b in zip(terms[::2], terms[1::2], strict=False)]
            terms = joined + terms[2 * len(joined) :]
        return terms[0]
