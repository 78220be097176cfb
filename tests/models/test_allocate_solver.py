"""The solver of integer programs prints nothing, and the user is told when it gives no design."""

import os
import pickle
import sys
import threading

import pytest

from rpn_reliability import InputError
from rpn_reliability.models import Unit, allocate
from rpn_reliability.models.allocate_model import limited, solver_process

# Name, parent, reliability, price, lambda, weight and power. HiGHS prints while it solves this.
NOISY = [
    ("m0", "sys", 0.8461, 42.31, 2, 15.1, 11.04),
    ("p0_0", "m0", 0.904, 4.34, 1, 2.0, 7.93),
    ("p0_1", "m0", 0.936, 34.72, 2, 15.1, 3.11),
    ("m1", "sys", 0.7092, 98.61, 2, 121.6, 15.74),
    ("p1_0", "m1", 0.869, 37.6, 1, 52.6, 7.2),
    ("p1_1", "m1", 0.844, 37.22, 3, 25.8, 5.24),
    ("p1_2", "m1", 0.967, 21.12, 2, 34.3, 3.3),
    ("m2", "sys", 0.568, 59.45, 2, 91.2, 30.15),
    ("p2_0", "m2", 0.89, 31.74, 1, 29.9, 8.51),
    ("p2_1", "m2", 0.804, 8.19, 1, 37.2, 7.09),
    ("p2_2", "m2", 0.968, 3.64, 3, 30.2, 7.99),
    ("p2_3", "m2", 0.82, 7.3, 1, 5.3, 6.56),
]


def noisy_reliability():
    units = [Unit(*row, uses={"weight": weight, "power": power}) for *row, weight, power in NOISY]
    return allocate([Unit("sys"), *units], 1098, limits={"weight": 443, "power": 162}).reliability


def largest_whole_number_up_to(limit, **options):
    found = solver_process.solve_quietly(
        c=[-1, -1], integrality=[1, 1], constraints=[([1, 1], 0, limit)], options=options
    )
    return found.values.sum()


def test_the_solver_prints_nothing(capfd):
    solver_process.stop_idle_processes()
    assert noisy_reliability() == pytest.approx(0.871320394763)
    # With this option every version of HiGHS prints.
    assert largest_whole_number_up_to(3.5, disp=True) == 3
    solver_process.stop_idle_processes()
    assert capfd.readouterr() == ("", "")


def test_what_another_thread_writes_meanwhile_is_kept(capfd):
    solved = threading.Event()
    frames = []

    def draw():
        while not frames or not solved.wait(0.001):
            frames.append(os.write(1, b"frame;"))

    drawing = threading.Thread(target=draw)
    drawing.start()
    try:
        noisy_reliability()
    finally:
        solved.set()
        drawing.join()
    assert capfd.readouterr().out == "frame;" * len(frames)


def test_an_interrupted_problem_does_not_answer_the_next(monkeypatch):
    def interrupt(pipe):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(pickle, "load", interrupt)
        largest_whole_number_up_to(3.5)
    assert largest_whole_number_up_to(7.5) == 7


@pytest.mark.parametrize("python", ["", "no-such-python"])
def test_without_a_second_python_there_is_still_an_answer(monkeypatch, python):
    monkeypatch.setattr(solver_process, "_idle", [])
    monkeypatch.setattr(sys, "executable", python)
    assert largest_whole_number_up_to(3.5) == 3


@pytest.mark.parametrize(
    ("status", "message", "says"),
    [
        (1, "Time limit reached.", "not proved within 20 seconds"),
        (2, "(HiGHS Status 2: Model error)", "the solver failed.*Model error"),
        (3, "The problem is unbounded.", "the solver failed.*unbounded"),
        (4, "(HiGHS Status 4: Solve error)", "the solver failed.*Solve error"),
    ],
)
def test_only_a_time_out_is_called_one(monkeypatch, status, message, says):
    stopped = solver_process.Solution(status, message, values=None)
    monkeypatch.setattr(limited, "solve_quietly", lambda **arguments: stopped)
    units = [Unit(name, "system", 0.9, 1, 2, 1, 4, {"weight": 1}) for name in ("pump", "valve")]
    with pytest.raises(InputError, match=says):
        allocate([Unit("system"), *units], budget=100, limits={"weight": 3})
