"""Poses a model to our client or to CVXPY, and reads the answer as a user would."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import eigenbridge as eb
from eigenbridge.cvxpy import Eigenbridge
from hunting.dialects import CVXPY, EXACT, NATIVE, cp, numbers
from hunting.model import Model, Rule, Unknown
from sdpa_file import Array


@dataclass(frozen=True)
class Answer:
    """`objective` and `bound` are those of the cost to minimise."""

    status: str
    message: str = ""
    objective: float | None = None
    bound: float | None = None
    error: float | None = None
    point: Sequence[Array] | None = None
    margins: Sequence[float] = ()
    # CVXPY has no field for a bound.
    reports_bound: bool = False


def _constraint(rule: Rule) -> Any:
    if rule.kind == "semidefinite":
        return rule.slack >> 0
    return rule.slack == 0 if rule.kind == "zero" else rule.slack >= 0


def _signed(model: Model, value: Any) -> Any:
    return -value if model.maximised and model.cost and value is not None else value


def _variable(unknown: Unknown) -> Any:
    if unknown.symmetric:
        return eb.symmetric(unknown.shape[0])
    makers: list[Callable[..., Any]] = [eb.scalar, eb.vector, eb.matrix]
    return makers[len(unknown.shape)](*unknown.shape)


def by_python(model: Model, **options: Any) -> Answer:
    variables = [_variable(each) for each in model.unknowns]
    try:
        constraints = [_constraint(rule) for rule in model.rules(NATIVE, *variables)]
        if model.cost:
            aim = eb.maximize if model.maximised else eb.minimize
            problem = aim(_signed(model, model.cost(NATIVE, *variables)), constraints)
        else:
            problem = eb.feasibility(constraints)
        r = eb.solve(problem, **options)
    except eb.InvalidProblem as refusal:
        return Answer("refused", str(refusal))
    except eb.ServerError as failure:
        return Answer("server error", str(failure))
    has_point = len(r.x) > 0 and np.isfinite(r.x).all() and r.status != "unbounded"
    return Answer(
        r.status,
        r.message,
        _signed(model, r.objective),
        _signed(model, r.bound),
        r.error,
        [np.asarray(r[each]) for each in variables] if has_point else None,
        list(r.margins),
        reports_bound=True,
    )


def by_cvxpy(model: Model, solver: object = None, **options: Any) -> Answer:
    variables = [cp.Variable(each.shape, symmetric=each.symmetric) for each in model.unknowns]
    cost = _signed(model, model.cost(CVXPY, *variables)) if model.cost else 0
    problem = cp.Problem(
        cp.Maximize(cost) if model.maximised else cp.Minimize(cost),
        [_constraint(rule) for rule in model.rules(CVXPY, *variables)],
    )
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Solution may be inaccurate")
            # CVXPY evaluates the objective even at a point outside its domain.
            warnings.simplefilter("ignore", RuntimeWarning)
            problem.solve(solver=solver or Eigenbridge(), **options)
    except (cp.SolverError, eb.InvalidProblem) as refusal:
        return Answer("solver_error", str(refusal))
    statistics = {} if solver else problem.solver_stats.extra_stats
    point = [each.value for each in variables]
    has_point = all(each is not None and np.isfinite(each).all() for each in point)
    # problem.value is the cost at the point too, but with round-off that is not the solver's.
    objective = float(model.cost(EXACT, *map(numbers, point))) if has_point and model.cost else None
    return Answer(
        "feasible" if problem.status == "optimal" and not model.cost else problem.status,
        statistics.get("message", ""),
        objective,
        error=statistics.get("error"),
        point=point if has_point else None,
    )


WAYS: dict[str, Callable[..., Answer]] = {"Python": by_python, "CVXPY": by_cvxpy}
