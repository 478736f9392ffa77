"""Eigenbridge as a solver for CVXPY 1.9 or later.

>>> import cvxpy as cp
>>> from eigenbridge.cvxpy import Eigenbridge
>>> x = cp.Variable()
>>> round(float(cp.Problem(cp.Minimize(x), [x >= 2]).solve(solver=Eigenbridge())), 6)
2.0
"""

from typing import Any

import numpy as np

try:
    from cvxpy import settings
    from cvxpy.constraints.exponential import ExpCone
    from cvxpy.constraints.power import PowCone3D
    from cvxpy.constraints.psd import PSD
    from cvxpy.constraints.second_order import SOC
    from cvxpy.error import SolverError
    from cvxpy.reductions.solution import Solution, failure_solution
    from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
    from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values
except ImportError as cause:
    raise ImportError(
        "eigenbridge.cvxpy needs CVXPY 1.9 or later: pip install 'cvxpy>=1.9'"
    ) from cause

from ._arrays import Array, Indices, Size, nonzeros
from ._errors import InvalidProblem, ServerError
from ._follow import Observer
from ._options import encode_options, unknown
from ._result import status_name
from ._solve import run
from ._wire import get_matrix, put_entries, put_matrix
from .v1 import cone_pb2, result_pb2, service_pb2

__all__ = ["Eigenbridge"]

_OPTIONS = ["tol", "time_limit", "max_iterations", "method", "server"]
# Whole matrices, since packing rounds each entry and is the slowest part of a small solve.
_CONES: list[Any] = [*ConicSolver.SUPPORTED_CONSTRAINTS, SOC, PSD, ExpCone, PowCone3D]
# The largest error that still counts as optimal_inaccurate.
_REDUCED_ACCURACY = 1e-4
_STATUSES = {
    result_pb2.STATUS_OPTIMAL: settings.OPTIMAL,
    result_pb2.STATUS_FEASIBLE: settings.OPTIMAL,
    result_pb2.STATUS_INFEASIBLE: settings.INFEASIBLE,
    result_pb2.STATUS_UNBOUNDED: settings.UNBOUNDED,
}


class _Unsupported(InvalidProblem, SolverError):
    """A model that the server cannot take. A caller's fallback waits for a SolverError."""


class Eigenbridge(ConicSolver):
    """A CVXPY solver: `problem.solve(solver=Eigenbridge(), tol=1e-9, verbose=True)`.

    The options are `tol`, `time_limit`, `max_iterations`, `method` and `server`, as in
    `eigenbridge.solve`. Those given to `problem.solve` override those given here. CVXPY keeps the
    keyword `method` for itself, so that one can only be given here.

    `problem.solver_stats.extra_stats` holds the server's `status`, `message`, `error` and `method`,
    and the `ray` of an unbounded problem, in the variables of `problem.get_problem_data`.
    """

    SUPPORTED_CONSTRAINTS = _CONES
    EXP_CONE_ORDER = [0, 1, 2]  # type: ignore[assignment]  # noqa: RUF012

    def __init__(self, **options: object) -> None:
        super().__init__()
        _check_names(options)
        self._options = options

    def __eq__(self, other: object) -> bool:
        # CVXPY compiles a problem again unless the solver equals the last one.
        return isinstance(other, Eigenbridge) and self._options == other._options

    def __hash__(self) -> int:
        return hash(frozenset(self._options))

    def name(self) -> str:
        return "EIGENBRIDGE"

    def supports_quad_obj(self) -> bool:
        return True

    def import_solver(self) -> None:
        """There is nothing more to import: the server starts at the first solve."""

    def cite(self, data: object) -> str:
        return (
            "@misc{eigenbridge,\n"
            "  title = {Eigenbridge: linear matrix inequalities and eigenvalue optimization}\n"
            "}\n"
        )

    def apply(self, problem: Any) -> tuple[dict[str, Any], Any]:
        data, inverse_data = super().apply(problem)  # type: ignore[no-untyped-call]
        data[settings.OFFSET] = inverse_data[settings.OFFSET]
        first = 0
        for constraint in problem.constraints:
            # CVXPY interleaves the matrices of a batch.
            if _is_batch(constraint):
                order = np.arange(len(data[settings.B]))
                own = order[first : first + constraint.size]
                own[:] = own.reshape(-1, constraint.num_cones()).T.ravel()
                data[settings.A], data[settings.B] = (
                    data[settings.A][order],
                    data[settings.B][order],
                )
            first += constraint.size
        return data, inverse_data

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any] | None,
        solver_cache: object = None,
    ) -> result_pb2.Result:
        options: dict[str, Any] = self._options | (solver_opts or {})
        # CVXPY passes on this option of its own.
        options.pop("use_quad_obj", None)
        _check_names(options)
        server = options.pop("server", None)
        request = service_pb2.SolveRequest()
        request.task.options.CopyFrom(encode_options(**options))
        _put_program(request.task.cone_program, data)
        try:
            return run(request, server, Observer(verbose))
        except InvalidProblem as cause:
            raise _Unsupported(str(cause)) from cause
        except ServerError as cause:
            raise SolverError(str(cause)) from cause

    def invert(self, solution: result_pb2.Result, inverse_data: Any) -> Solution:
        status = _status(solution)
        answer = solution.cone_solution
        x = _column(answer.x)
        statistics = {
            settings.SOLVE_TIME: solution.seconds,
            settings.NUM_ITERS: solution.iterations,
            settings.EXTRA_STATS: {
                "status": status_name(solution.status),
                "message": solution.message,
                "error": solution.error if solution.HasField("error") else None,
                "method": solution.method,
                "ray": x if status == settings.UNBOUNDED else None,
            },
        }
        duals = {}
        guessed = status in (settings.INFEASIBLE_INACCURATE, settings.UNBOUNDED_INACCURATE)
        if answer.HasField("dual") and not guessed:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            duals = get_dual_values(_column(answer.dual), extract_dual_value, constraints)
            for batch in filter(_is_batch, constraints):
                matrices = duals[batch.id].reshape(batch.num_cones(), -1)
                duals[batch.id] = matrices.reshape(batch.args[0].shape, order="F")
        if status not in settings.SOLUTION_PRESENT:
            return failure_solution(status, statistics, duals)
        point = {inverse_data[self.VAR_ID]: x}
        return Solution(status, solution.objective, point, duals, statistics)


def _is_batch(constraint: Any) -> bool:
    return isinstance(constraint, PSD) and constraint.num_cones() > 1


def _check_names(options: dict[str, Any]) -> None:
    for name in options:
        if name not in _OPTIONS:
            raise unknown("option", name, _OPTIONS)


def _put_program(program: cone_pb2.ConeProgram, data: dict[str, Any]) -> None:
    dimensions = data[ConicSolver.DIMS]
    for kind, sizes in [
        (cone_pb2.CONE_KIND_ZERO, [dimensions.zero]),
        (cone_pb2.CONE_KIND_NONNEGATIVE, [dimensions.nonneg]),
        (cone_pb2.CONE_KIND_SECOND_ORDER, dimensions.soc),
        (cone_pb2.CONE_KIND_SEMIDEFINITE, dimensions.psd),
        (cone_pb2.CONE_KIND_EXPONENTIAL, [3 * dimensions.exp] if dimensions.exp else []),
    ]:
        for size in sizes:
            program.cones.add(kind=kind, size=size)
    for exponent in dimensions.p3d:
        program.cones.add(kind=cone_pb2.CONE_KIND_POWER, size=3, exponent=exponent)
    (height, width), rows, columns, values = _entries(data[settings.A])
    if data.get(settings.P) is not None and data[settings.P].nnz:
        # The cost is one more cone, whose rows are x itself.
        cost = program.cones.add(kind=cone_pb2.CONE_KIND_QUADRATIC_COST, size=width)
        put_entries(cost.weight, *_entries(data[settings.P]))
        own = np.arange(width)
        rows, columns = np.concatenate([rows, height + own]), np.concatenate([columns, own])
        values, height = np.concatenate([values, np.full(width, -1.0)]), height + width
    put_entries(program.a, (height, width), rows, columns, values)
    # A sparse matrix inequality has a row for every entry, and most are zero.
    put_entries(program.b, (height, 1), *nonzeros(np.reshape(data[settings.B], (-1, 1))))
    put_matrix(program.c, np.reshape(data[settings.C], (-1, 1)))
    program.constant = float(data[settings.OFFSET])


def _entries(matrix: Any) -> tuple[Size, Indices, Indices, Array]:
    compressed = matrix.tocsc()
    columns = np.repeat(np.arange(matrix.shape[1]), np.diff(compressed.indptr))
    return matrix.shape, compressed.indices, columns, compressed.data


def _column(matrix: Any) -> Array:
    return get_matrix(matrix).ravel()


def _status(result: result_pb2.Result) -> str:
    if result.status in _STATUSES:
        return _STATUSES[result.status]
    answer = result.cone_solution
    stopped = result.status in (result_pb2.STATUS_LIMIT, result_pb2.STATUS_CANCELLED)
    if stopped and answer.HasField("x"):
        return settings.USER_LIMIT
    if answer.looks_infeasible:
        return settings.INFEASIBLE_INACCURATE
    if answer.looks_unbounded:
        return settings.UNBOUNDED_INACCURATE
    if answer.HasField("dual") and result.HasField("error") and result.error <= _REDUCED_ACCURACY:
        return settings.OPTIMAL_INACCURATE
    # CVXPY's own error for the status solver_error would not say why.
    error = f" with error {result.error:.1e}" if result.HasField("error") else ""
    raise SolverError(f"Eigenbridge ended {status_name(result.status)}{error}: {result.message}")
