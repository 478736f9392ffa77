"""Seeded problems of several kinds, each with an answer that owes nothing to the server."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse
from numpy.random import Generator

import eigenbridge as eb
from sdpa_file import Array

# The tolerance to ask of each method.
METHODS = {
    "auto": 1e-8,
    "interior-point": 1e-8,
    "smoothing-newton": 1e-7,
    "second-order-bundle": 1e-7,
    "spectral-bundle": 1e-4,
    "smoothing-lbfgs": 1e-3,
}


@dataclass(frozen=True)
class Case:
    name: str
    problem: eb.Problem
    status: str
    # How far a result is from right, relatively.
    distance: Callable[[eb.Result], float]
    # The objective at a result's point, recomputed.
    objective: Callable[[eb.Result], float] | None = None
    tolerance: float = 1e-6
    options: dict[str, Any] = field(default_factory=dict)

    def fault(self, result: eb.Result, cancelled: bool = False) -> str:
        """What is wrong with the result, or nothing. A cancelled one must be true to its point."""
        if not (cancelled and result.status == "cancelled"):
            if result.status != self.status:
                return f"{self.name}: expected {self.status}, got {result!r}"
            if not (distance := self.distance(result)) <= self.tolerance:
                return f"{self.name}: off by {distance:.1e} in {result!r}"
        if self.objective and result.objective is not None and len(result.x):
            recomputed = self.objective(result)
            if not _relative(result.objective, recomputed) <= self.tolerance:
                return f"{self.name}: its point has the objective {recomputed} in {result!r}"
        return ""


def mixed(rng: Generator) -> Case:
    """Any kind but callbacks. Most are small, and one in fifty is large."""
    if rng.random() < 0.02:
        return planted(rng, int(rng.integers(80, 160)), "interior-point")
    if rng.random() < 0.4:
        method = str(rng.choice(list(METHODS)))
        return planted(rng, int(rng.integers(6, 30)), method)
    return default_options(rng)


def default_options(rng: Generator) -> Case:
    """The kinds that one sweep can hold, since they need no options."""
    kinds = [lyapunov, riccati, stability, cycle]
    return kinds[rng.integers(len(kinds))](rng, int(rng.integers(2, 15)))


def lyapunov(rng: Generator, order: int) -> Case:
    a, p = _with_abscissa(rng, order, -0.5), eb.symmetric(order)
    exact = scipy.linalg.solve_continuous_lyapunov(a.T, -np.eye(order))
    problem = eb.minimize(eb.trace(p), a.T @ p + p @ a << -1)
    return _matrix_case(f"Lyapunov {order}", problem, p, exact)


def riccati(rng: Generator, order: int) -> Case:
    a, b, p = _with_abscissa(rng, order, -0.2), rng.standard_normal((order, 2)), eb.symmetric(order)
    exact = scipy.linalg.solve_continuous_are(a, b, np.eye(order), np.eye(2))
    lmi = eb.block([[a.T @ p + p @ a + np.eye(order), p @ b], [b.T @ p, np.eye(2)]])
    return _matrix_case(f"Riccati {order}", eb.maximize(eb.trace(p), lmi >> 0), p, exact)


def stability(rng: Generator, order: int) -> Case:
    """A Lyapunov matrix if A is stable, or else a certificate that there is none."""
    stable = rng.random() < 0.5
    a, p = _with_abscissa(rng, order, -0.5 if stable else 0.5), eb.symmetric(order)

    def point(result: eb.Result) -> float:
        value = result[p]
        return 0 if _largest(-value) < 0 and _largest(a.T @ value + value @ a) < 0 else math.inf

    def certificate(result: eb.Result) -> float:
        y, z = result.duals
        faults = float(np.linalg.norm(a @ y + y @ a.T - z)), _largest(-y), _largest(-z)
        return float(np.max(faults) / (np.trace(y) + np.trace(z)))

    problem = eb.feasibility([a.T @ p + p @ a << -1, p >> 1])
    if stable:
        return Case(f"stable {order}", problem, "feasible", point)
    return Case(f"unstable {order}", problem, "infeasible", certificate)


def cycle(_: Generator, half: int) -> Case:
    """The Lovasz number of an odd cycle, from sparse matrices."""
    n = 2 * half + 1
    ends = [(k, (k + 1) % n) for k in range(n)]
    edges = [scipy.sparse.coo_array(([1, 1], ([i, j], [j, i])), (n, n)) for i, j in ends]
    cosine = math.cos(math.pi / n)
    return _eigenvalue_case(f"cycle {n}", [np.ones((n, n)), *edges], n * cosine / (1 + cosine))


def planted(rng: Generator, order: int, method: str) -> Case:
    """A largest eigenvalue whose minimum is double, and proved by a dual matrix that we choose."""
    count, optimum = order // 2 + 2, rng.uniform(1, 5)
    basis = np.linalg.qr(rng.standard_normal((order, order)))[0]
    dual = basis[:, :2] @ basis[:, :2].T / 2
    matrices = rng.standard_normal((count, order, order)) / math.sqrt(order)
    matrices += matrices.transpose(0, 2, 1)
    matrices -= np.tensordot(matrices, dual, 2)[:, None, None] * np.eye(order)
    at_optimum = basis * (optimum - np.r_[0, 0, rng.uniform(1, 3, order - 2)]) @ basis.T
    constant = at_optimum - np.tensordot(rng.standard_normal(count), matrices, 1)
    return _eigenvalue_case(f"eigenvalue {order}", [constant, *matrices], optimum, method)


def endless(rng: Generator) -> Case:
    """A small solve is over before a cancellation arrives. This one would take days."""
    # With fixed constants, the method needs about 1 / tol steps.
    options = {
        "method": "smoothing-gradient",
        "paper_constants": True,
        "tol": 1e-9,
        "max_iterations": 10**9,
    }
    case = planted(rng, int(rng.integers(20, 40)), "auto")
    return replace(case, name="endless", status="cancelled", options=options)


def with_callbacks(rng: Generator) -> Case:
    """The least max(exp(x - c), exp(c - x)) is 1, at x = c."""
    centre = rng.uniform(-1, 1)

    def value(x: Array) -> Array:
        return np.diag(np.exp([x[0] - centre, centre - x[0]]))

    function = eb.nonlinear(value, lambda x: [value(x) * [1, -1]], variables=1)
    return Case(
        "callbacks",
        eb.minimize(eb.max_eigenvalue(function)),
        "stationary",
        lambda result: abs(result.x[0] - centre),
        lambda result: _largest(value(result.x)),
    )


def _matrix_case(name: str, problem: eb.Problem, p: eb.Expression, exact: Array) -> Case:
    return Case(
        name,
        problem,
        "optimal",
        lambda result: float(np.linalg.norm(result[p] - exact) / np.linalg.norm(exact)),
        lambda result: float(np.trace(result[p])),
    )


def _eigenvalue_case(name: str, matrices: list[Any], optimum: float, method: str = "auto") -> Case:
    def objective(result: eb.Result) -> float:
        terms = (x * each for x, each in zip(result.x, matrices[1:], strict=True))
        return _largest(sum(terms, matrices[0]))

    return Case(
        f"{name} by {method}",
        eb.minimize(eb.max_eigenvalue(eb.affine(matrices))),
        "optimal",
        lambda result: _relative(objective(result), optimum),
        objective,
        tolerance=10 * METHODS[method],
        options={"method": method, "tol": METHODS[method]},
    )


def _with_abscissa(rng: Generator, order: int, abscissa: float) -> Array:
    a = rng.standard_normal((order, order)) / math.sqrt(order)
    shifted: Array = a + (abscissa - np.linalg.eigvals(a).real.max()) * np.eye(order)
    return shifted


def _largest(matrix: Array) -> float:
    return float(np.linalg.eigvalsh(matrix)[-1])


def _relative(value: float, reference: float) -> float:
    return abs(value - reference) / max(1, abs(reference))
