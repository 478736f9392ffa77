"""Firm answers against the truth, which rational arithmetic decides."""

import numpy as np
import pytest
from scipy import signal

import eigenbridge as eb
import exact
from claim_cases import case
from claims import by_cvxpy, tally


@pytest.mark.parametrize(
    ("way", "count", "firm_share"),
    [("Python", 150, 0.7), ("CVXPY", 60, 0.5), ("LMI Lab", 20, 0.4), ("SeDuMi form", 50, 0.5)],
)
def test_no_firm_claim_is_false(way, count, firm_share):
    false, left_open = tally(way, count)
    assert false == []
    assert len(left_open) <= (1 - firm_share) * count, left_open


def test_the_judge_knows_closed_forms():
    lag = (np.array([[-0.5]]), np.eye(1), np.eye(1), np.zeros((1, 1)))
    assert exact.lyapunov_trace(lag[0], sampled=False) == 1
    assert exact.lyapunov_trace(lag[0], sampled=True) == 4 / 3
    assert exact.lyapunov_trace(np.diag([0.5, -1.0]), sampled=True) is None
    for sampled in (False, True):
        assert exact.norm_is_below(lag, sampled, 2.001)
        assert not exact.norm_is_below(lag, sampled, 1.999)
    resonance = signal.tf2ss([1.0], [1.0, 0.2, 1.0])
    peak = 1 / (0.2 * np.sqrt(0.99))
    assert exact.norm_is_below(resonance, False, peak * (1 + 1e-9))
    assert not exact.norm_is_below(resonance, False, peak * (1 - 1e-9))


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize("seed", [100074, 100191, 100205, 101308, 102244])
def test_an_optimum_that_rounded_coefficients_have_moved_is_not_firm(seed):
    each = case(seed)
    [(status, value)] = by_cvxpy([each])
    assert status == "inaccurate" or each.is_true(status, value)


def stein(A):
    P = eb.symmetric(len(A))
    return eb.solve(eb.feasibility([eb.strict(A.T @ P @ A - P << 0), eb.strict(P >> 0)]))


def test_a_doubtful_certificate_is_inaccurate_and_gives_advice():
    A = signal.tf2ss(*signal.butter(6, 0.005))[0]
    assert exact.lyapunov_trace(A, sampled=True) > 1e22
    P = eb.symmetric(len(A))
    result = eb.solve(eb.feasibility([A.T @ P @ A - P << -1, P >> 0]))
    assert result.status == "inaccurate"
    assert "balanced state space" in result.message
    size = float(result.message.split("larger than ")[1].split(":")[0])
    assert 1e6 <= size < exact.lyapunov_trace(A, sampled=True)


@pytest.mark.parametrize("order", [2, 3, 4, 5, 6])
@pytest.mark.parametrize("step", [0.1, 0.01])
def test_an_unstable_companion_form_is_infeasible(order, step):
    A = signal.tf2ss([1], np.poly(np.exp(step * np.r_[1, -np.ones(order - 1)])))[0]
    assert stein(A).status == "infeasible"


@pytest.mark.parametrize("radius", [1.02, 1.5])
def test_a_larger_unstable_plant_is_infeasible(radius):
    A = np.random.default_rng(0).standard_normal((25, 25))
    assert stein(radius * A / abs(np.linalg.eigvals(A)).max()).status == "infeasible"


@pytest.mark.parametrize("gap", [1e-12, 1e-14, 2.0**-52])
def test_nearly_parallel_rows_give_no_certificate(gap):
    x, y = eb.scalar(), eb.scalar()
    assert eb.solve(eb.feasibility([x - y >= 1, (1 + gap) * y >= x])).status != "infeasible"
    assert eb.solve(eb.maximize(y, [x - y <= 1, (1 + gap) * y <= x])).status != "unbounded"
