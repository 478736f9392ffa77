"""Problems on which a judge in the solver's own units goes wrong, each with its right answer."""

import cvxpy as cp
import numpy as np
import pytest
from scipy import linalg

import eigenbridge as eb
from eigenbridge.cvxpy import Eigenbridge


def agrees(result):
    return abs(result.objective - result.bound) <= result.error * (
        abs(result.objective) + abs(result.bound)
    )


@pytest.mark.parametrize("coupling", [0, 1e-8, 1e-12, 1e-16])
def test_a_weak_coupling_changes_nothing(coupling):
    A = np.array([[0, 1, coupling], [-2, -3, coupling], [0, 0, -1]])
    P = eb.symmetric(3)
    r = eb.solve(eb.minimize(eb.trace(P), [A.T @ P + P @ A << -1]))
    assert (r.status, r.objective) == ("optimal", pytest.approx(2, rel=1e-7))
    assert agrees(r)


@pytest.mark.parametrize("most", [1e6, 1e9, 1e12, 1e30])
def test_a_loose_bound_changes_nothing(most):
    P = eb.symmetric(2)
    stable, unstable = np.array([[0, 1], [-2, -3]]), np.array([[0, 1], [2, -1]])
    r = eb.solve(eb.feasibility([unstable.T @ P + P @ unstable << 0, P >> 1, P << most]))
    assert r.status == "infeasible"
    r = eb.solve(eb.minimize(eb.trace(P), [stable.T @ P + P @ stable << -1, P << most]))
    assert (r.status, r.objective) == ("optimal", pytest.approx(1.5, rel=1e-7))


@pytest.mark.parametrize("origin", [1e4, 1e8, 1.7e9])
def test_least_squares_far_from_the_origin(origin):
    x = eb.vector(2)
    r = eb.solve(eb.minimize(eb.sum_squares(x - origin - np.array([3, 4])), x <= origin + 1))
    assert r.objective == pytest.approx(13, rel=1e-7 if r.status == "optimal" else 1e-4)
    assert r.bound is None or (r.bound <= 13 + 1e-7 and agrees(r))


@pytest.mark.parametrize("weight", [1e10, 1e13, 1e15])
def test_a_heavy_penalty_hides_no_ridge(weight):
    x = eb.vector(3)
    Q = weight * np.ones((3, 3)) + np.eye(3)
    r = eb.solve(eb.minimize(x @ Q @ x - 2 * (x[0] - x[1])))
    assert r.status in ("optimal", "inaccurate")
    assert r.objective == pytest.approx(-2, rel=1e-6)


def test_a_singular_weight_keeps_its_small_entries():
    Q = linalg.block_diag([[1e10, 3333333333.3], [3333333333.3, 1111111111.0]], 1e-5)
    x = eb.vector(3)
    r = eb.solve(eb.minimize(eb.quad_form(x, Q) - 2e-2 * x[2], [x[:2] == 0, x[2] <= 1e4]))
    assert (r.status, r.objective) == ("optimal", pytest.approx(-10, rel=1e-7))


def test_a_far_minimum_withdraws_the_claim_of_a_near_one():
    p = np.polymul(np.polyadd(np.poly([1, 1, -1, -1, 2, 2]), [1]), np.poly([32, 32]))[::-1]
    moments = eb.affine([1.0 * (np.add.outer(range(5), range(5)) == k) for k in range(9)])
    r = eb.solve(eb.minimize(p[0] + p[1:] @ moments.variables, moments >> 0))
    assert r.status != "optimal" or abs(r.objective) < 1e-2
    assert r.bound is None or r.bound < 1e-2


def test_a_log_det_without_end_has_no_bound():
    X = eb.symmetric(2)
    r = eb.solve(eb.maximize(eb.log_det(X) - eb.trace(np.ones((2, 2)) @ X)))
    assert r.bound is None


def test_a_stopped_solve_has_a_true_bound_or_none():
    A = np.array([[0, 1], [-2, -3]])
    P = eb.symmetric(2)
    problem = eb.minimize(eb.trace(P), [A.T @ P + P @ A << -1, P >> 0])
    bounds = [eb.solve(problem, max_iterations=steps).bound for steps in range(6)]
    assert bounds[-1] is not None
    assert max(bound for bound in bounds if bound is not None) <= 1.5


def test_only_a_strict_inequality_is_blamed_as_one():
    T = np.array([[1, 2, 0], [1, 3, -1], [-2, -4, 1]])
    X = eb.symmetric(3)
    Y = T @ X @ T.T
    r = eb.solve(eb.feasibility([X >> 0, Y[0, 0] + Y[1, 1] <= 2.0**-26, Y[0, 2] == 1]))
    assert r.status != "infeasible"
    assert "strict" not in r.message


def test_cvxpy_sends_its_constant():
    start, end = 1.7e9, cp.Variable(2)
    problem = cp.Problem(cp.Minimize(cp.sum(end - start)), [end >= start + 1, end <= start + 9])
    assert problem.solve(solver=Eigenbridge()) == pytest.approx(2, rel=1e-5)
    assert cp.Problem(cp.Minimize(7), [end >= 1]).solve(solver=Eigenbridge()) == 7


def test_cvxpy_is_told_no_for_an_impossible_rate():
    L, rate, beta = 100.0, 0.88, 9 / 11
    A, C = np.array([[1 + beta, -beta], [1, 0]]), np.array([1 + beta, -beta])
    after = np.block([[A, np.array([[0, -1 / L], [0, 0]])], [np.r_[-L * C, 0, 1]]])
    upper, lower, memory = np.r_[L * C, 0, -1], np.r_[-C, 0, 1], np.r_[0, 0, 1, 0]
    P, weights = cp.Variable((3, 3), symmetric=True), cp.Variable(2, nonneg=True)
    F = after.T @ P @ after - rate**2 * np.eye(4, 3) @ P @ np.eye(3, 4)
    F += 2 * weights[0] * np.outer(upper, lower) + 2 * weights[1] * np.outer(memory, lower)
    rules = [F + F.T << 0, P >> np.eye(3), weights[1] <= rate**2 * weights[0]]
    problem = cp.Problem(cp.Minimize(0), rules)
    problem.solve(solver=Eigenbridge())
    assert problem.status in ("infeasible", "infeasible_inaccurate")


def test_cvxpy_users_can_vouch_for_a_weight_that_is_nearly_semidefinite():
    S = np.cov(np.random.default_rng(0).normal(size=(20, 8))).astype(np.float32).astype(float)
    w = cp.Variable(20)

    def portfolio(risk):
        cost = cp.quad_form(w, risk, assume_PSD=True) - np.linspace(0, 1, 20) @ w
        return cp.Problem(cp.Minimize(cost), [w >= 0, cp.sum(w) == 1])

    wanted = portfolio(S).solve(solver="CLARABEL")
    assert portfolio(S).solve(solver=Eigenbridge()) == pytest.approx(wanted, abs=1e-6)
    with pytest.raises(cp.SolverError, match="not positive semidefinite") as refusal:
        portfolio(S - np.eye(20)).solve(solver=Eigenbridge())
    assert isinstance(refusal.value, eb.InvalidProblem)
