"""What the user is told when the integer program's solver gives no design."""

import pytest
from scipy.optimize import OptimizeResult

from rpn_reliability import InputError
from rpn_reliability.models import Unit, allocate
from rpn_reliability.models.allocate_model import limited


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
    stopped = OptimizeResult(status=status, message=message, x=None)
    monkeypatch.setattr(limited, "milp", lambda *arguments, **options: stopped)
    units = [Unit(name, "system", 0.9, 1, 2, 1, 4, {"weight": 1}) for name in ("pump", "valve")]
    with pytest.raises(InputError, match=says):
        allocate([Unit("system"), *units], budget=100, limits={"weight": 3})
