"""Eigenbridge as a solver for CVXPY."""

import contextlib
import subprocess
import sys

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as standard
from numpy.testing import assert_allclose
from scipy.linalg import solve_continuous_lyapunov

import eigenbridge as eb
from eigenbridge.cvxpy import Eigenbridge
from eigenbridge.v1 import result_pb2

STANDARD = {
    standard.StandardTestLPs: "lp_0 lp_1 lp_2 lp_3 lp_4 lp_5 lp_6",
    standard.StandardTestQPs: "qp_0 qp_parameter_update",
    standard.StandardTestSOCPs: "socp_0 socp_1 socp_2 socp_3ax0 socp_3ax1 socp_bounds_attr",
    standard.StandardTestSDPs: "sdp_1min sdp_1max sdp_2 sdp_batched",
    standard.StandardTestECPs: "expcone_1",
    standard.StandardTestPCPs: "pcp_1 pcp_2 pcp_3",
    standard.StandardTestMixedCPs: "exp_soc_1 sdp_pcp_1",
    standard.StandardTestInfeasibleProblems: "lp_ineq_constraints lp_eq_constraints soc psd_cone "
    "power_cone_3d power_cone_nd exp_cone soc_exp_mixed",
}
A = np.array([[-1.0, 2, 0], [0, -3, 1], [1, 0, -2]])


def lyapunov():
    P = cp.Variable((3, 3), symmetric=True)
    return P, cp.Problem(cp.Minimize(cp.trace(P) + 7), [A.T @ P + P @ A << -np.eye(3)])


@pytest.mark.parametrize(
    ("group", "name"),
    [
        pytest.param(group, name, id=name)
        for group, names in STANDARD.items()
        for name in names.split()
    ],
)
def test_standard_problem(group, name):
    getattr(group, f"test_{name}")(solver=Eigenbridge())


def test_the_point_and_the_dual_solve_lyapunov_equations():
    P, problem = lyapunov()
    problem.solve(solver=Eigenbridge())
    expected = solve_continuous_lyapunov(A.T, -np.eye(3))
    assert problem.status == "optimal"
    assert_allclose(P.value, expected, atol=1e-6)
    assert_allclose(problem.solution.opt_val, np.trace(expected) + 7, atol=1e-6)
    dual = problem.constraints[0].dual_value
    assert_allclose(dual, solve_continuous_lyapunov(A, -np.eye(3)), atol=1e-6)
    statistics = problem.solver_stats
    assert statistics.solver_name == "EIGENBRIDGE"
    assert statistics.num_iters > 0
    assert statistics.solve_time > 0
    assert statistics.extra_stats["error"] <= 1e-8


def test_a_hermitian_variable_finds_the_smallest_eigenvalue():
    C = np.array([[1, 2 + 1j, 0], [2 - 1j, 0, 3j], [0, -3j, 2]])
    X = cp.Variable((3, 3), hermitian=True)
    problem = cp.Problem(cp.Minimize(cp.real(cp.trace(C @ X))), [X >> 0, cp.trace(X) == 1])
    assert_allclose(problem.solve(solver=Eigenbridge()), np.linalg.eigvalsh(C)[0], atol=1e-7)


@pytest.mark.filterwarnings("ignore:The problem has an expression with dimension")
def test_a_batch_of_matrices_keeps_its_order_beside_other_cones():
    C = np.random.default_rng(0).normal(size=(2, 3, 4, 4))
    C += C.transpose(0, 1, 3, 2)
    t, y = cp.Variable((2, 3, 1, 1)), cp.Variable(2)
    batch = cp.multiply(t, np.broadcast_to(np.eye(4), C.shape)) - C >> 0
    others = [y[0] == 1, cp.norm(y) <= 2, cp.exp(y[1]) <= 3]
    cp.Problem(cp.Minimize(cp.sum(t) - y[1]), [*others, batch]).solve(solver=Eigenbridge())
    values, vectors = np.linalg.eigh(C)
    assert_allclose(t.value[..., 0, 0], values[..., -1], atol=1e-6)
    top = vectors[..., -1]
    assert_allclose(batch.dual_value, top[..., :, None] * top[..., None, :], atol=1e-4)


def test_a_long_norm_gives_least_squares():
    random = np.random.default_rng(0)
    M, b = random.normal(size=(1000, 4)), random.normal(size=1000)
    x = cp.Variable(4)
    cp.Problem(cp.Minimize(cp.norm(M @ x - b))).solve(solver=Eigenbridge())
    assert_allclose(x.value, np.linalg.lstsq(M, b)[0], atol=1e-4)


def test_infinite_bounds_and_redundant_equalities():
    x = cp.Variable(2)
    constraints = [x <= [np.inf, 3], cp.sum(x) == 4, 2 * cp.sum(x) == 8]
    cp.Problem(cp.Minimize(x[0]), constraints).solve(solver=Eigenbridge())
    assert_allclose(x.value, [1, 3], atol=1e-7)
    assert_allclose(constraints[0].dual_value, [0, 1], atol=1e-7)


def test_an_unbounded_problem_has_a_ray():
    x = cp.Variable(2)
    problem = cp.Problem(cp.Maximize(x[0]), [x[0] <= x[1]])
    assert problem.solve(solver=Eigenbridge()) == np.inf
    ray = problem.solver_stats.extra_stats["ray"]
    assert_allclose(ray[0], 1)
    assert ray[1] >= 1 - 1e-9


def test_options_of_a_solve_override_those_of_the_solver():
    _, problem = lyapunov()
    solver = Eigenbridge(method="interior-point", max_iterations=1)
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=solver)
    assert (problem.status, problem.solver_stats.num_iters) == ("user_limit", 1)
    problem.solve(solver=solver, max_iterations=100, time_limit=60, use_quad_obj=False)
    assert problem.status == "optimal"
    assert problem.solver_stats.extra_stats["method"] == "interior-point"


def test_wrong_options_are_errors():
    _, problem = lyapunov()
    with pytest.raises(eb.InvalidProblem, match="did you mean 'max_iterations'"):
        problem.solve(solver=Eigenbridge(), max_iters=5)
    with pytest.raises(eb.InvalidProblem, match="unknown option 'eps'"):
        Eigenbridge(eps=1e-6)
    with pytest.raises(eb.InvalidProblem, match="tol"):
        problem.solve(solver=Eigenbridge(), tol=2)


def test_only_a_small_error_is_optimal_inaccurate():
    _, problem = lyapunov()
    data, chain, inverse = problem.get_problem_data(Eigenbridge())
    result = chain.solve_via_data(problem, data)
    result.status, result.error = result_pb2.STATUS_INACCURATE, 1e-6
    assert chain.invert(result, inverse).status == "optimal_inaccurate"
    for kind in ("infeasible", "unbounded"):
        setattr(result.cone_solution, f"looks_{kind}", True)
        assert chain.invert(result, inverse).status == f"{kind}_inaccurate"
        result.cone_solution.ClearField(f"looks_{kind}")
    result.error = 0.1
    with pytest.raises(cp.SolverError, match=r"inaccurate with error 1\.0e-01"):
        chain.invert(result, inverse)


def test_integers_are_refused():
    with pytest.raises(cp.SolverError, match="EIGENBRIDGE"):
        cp.Problem(cp.Minimize(cp.abs(cp.Variable(integer=True)))).solve(solver=Eigenbridge())


def test_an_equal_solver_reuses_the_compilation():
    _, problem = lyapunov()
    chains = [problem.get_problem_data(Eigenbridge(tol=tol))[1] for tol in (1e-6, 1e-6, 1e-7)]
    assert chains[0] is chains[1]
    assert chains[1] is not chains[2]


def test_verbose_prints_the_table(capsys):
    _, problem = lyapunov()
    problem.solve(solver=Eigenbridge())
    assert capsys.readouterr().out == ""
    problem.solve(solver=Eigenbridge(), verbose=True)
    printed = capsys.readouterr().out
    assert printed.index("Newton system: ") < printed.index("predictor-corrector")
    assert printed.rindex("predictor-corrector") < printed.index("seconds: ")


def test_the_package_does_not_import_cvxpy():
    script = "import sys, eigenbridge; sys.exit('cvxpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize("order", [2, 4, 6])
def test_a_solution_never_has_a_grossly_infeasible_point(order):
    """The plant is unstable, so no P exists, whether or not the server can prove that."""
    A = np.eye(order, k=-1)
    A[0] = -np.poly([1.001] + [0.99] * (order - 1))[1:]
    P = cp.Variable((order, order), symmetric=True)
    constraints = [P >> np.eye(order), A.T @ P @ A - P << -np.eye(order)]
    problem = cp.Problem(cp.Minimize(cp.trace(P)), constraints)
    with contextlib.suppress(cp.SolverError):
        problem.solve(solver=Eigenbridge())
    assert problem.status in (None, "infeasible", "infeasible_inaccurate", "user_limit")
