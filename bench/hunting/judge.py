"""Finds what is false in an answer, from the model's truth and exact arithmetic at its point."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

import exact
from claim_cases import ALLOWED, FIRM
from hunting.dialects import EXACT, fraction, numbers, rounded
from hunting.model import Model, Rule, Truth
from hunting.ways import Answer
from sdpa_file import Array

# What CVXPY's optimal_inaccurate may be off by.
NEARLY = 1e-3
# How far the rounding of long data may move a slack, in its units.
ROUNDED_DATA = 1e-9
_EPSILON = float(np.finfo(float).eps)


def allowance(truth: Truth, relative: float) -> float:
    return relative * (truth.unit if truth.is_zero else abs(truth.optimum)) + truth.doubt


def _rules_at(model: Model, point: Sequence[Array]) -> list[Rule]:
    return model.rules(EXACT, *map(numbers, point))


def in_units(rule: Rule, slack: object) -> Array:
    units = rule.row_units
    return rounded(slack) / (np.outer(units, units) if rule.kind == "semidefinite" else units)


def _violation(rule: Rule) -> float:
    slack = in_units(rule, rule.slack)
    if rule.kind == "zero":
        return float(abs(slack).max())
    if rule.kind != "semidefinite":
        return float(-slack.min())
    # Double cannot see a small eigenvalue beside huge entries, so rationals bracket it.
    if abs(slack).max() < 1e6:
        return float(-np.linalg.eigvalsh(slack)[0])
    shift, identity = ALLOWED / 2, exact.rational(np.diag(rule.row_units**2))
    while not exact.is_definite(_fractions(rule) + Fraction(2 * shift) * identity):
        shift *= 2
    return shift * (1 + _EPSILON)


def _fractions(rule: Rule) -> exact.Exact:
    return np.asarray(np.frompyfunc(fraction, 1, 1)(rule.slack))


def _forced_violations(model: Model, point: Sequence[Array], rules: Sequence[Rule]) -> Array:
    """How far each rule moves with the last places of a point no larger than it has to be."""
    total = np.zeros(len(rules))
    for k, unknown in enumerate(model.unknowns):
        last_places = np.spacing(np.minimum(abs(point[k]), unknown.reach))
        for index in np.ndindex(unknown.shape):
            step, moved = np.zeros(unknown.shape), list(map(numbers, point))
            step[index] = last_places[index]
            moved[k] = moved[k] + numbers(step)
            total += [
                np.linalg.norm(in_units(rule, after.slack - rule.slack))
                for rule, after in zip(rules, model.rules(EXACT, *moved), strict=True)
            ]
    return total


def _point_faults(model: Model, point: Sequence[Array], allowed: float) -> Iterator[str]:
    rules = _rules_at(model, point)
    violations = np.array([_violation(rule) for rule in rules])
    if np.any(violations > allowed):
        for k in np.flatnonzero(violations > allowed + _forced_violations(model, point, rules))[:1]:
            yield f"point: constraint {k + 1} ({rules[k].kind}) is violated by {violations[k]:.1e}"


def _possible_signs(rule: Rule, short_data: bool) -> range:
    """Of the least eigenvalue. A client rounds long data, which moves it a little."""
    matrix = _fractions(rule)
    blur = exact.rational(np.diag((not short_data) * ROUNDED_DATA * rule.row_units**2))
    lowest, highest = (exact.least_eigenvalue_sign(matrix + side) for side in (-blur, blur))
    return range(lowest, highest + 1)


def _margin_faults(model: Model, point: Sequence[Array], margins: Sequence[float]) -> Iterator[str]:
    """NaN says that double cannot tell, and 0 says only that the inequality holds."""
    matrices = [rule for rule in _rules_at(model, point) if rule.kind == "semidefinite"]
    for k, (rule, margin) in enumerate(zip(matrices, margins, strict=True)):
        claimed = {1} if margin > 0 else {-1} if margin < 0 else {0, 1}
        if not np.isnan(margin) and claimed.isdisjoint(_possible_signs(rule, model.short_data)):
            yield f"margin: number {k + 1} is {margin:.1e}, which has the wrong sign"
            return


def _gap_faults(truth: Truth, answer: Answer) -> Iterator[str]:
    objective, bound, error = answer.objective, answer.bound, answer.error
    if objective is None or bound is None or error is None:
        if answer.status == "optimal" and answer.reports_bound:
            yield "gap: optimal without an objective, a bound and an error"
    elif not (truth.status == "optimal" and truth.is_zero) and np.isfinite(objective - bound):
        size = abs(objective) + abs(bound)
        if size and not abs(objective - bound) / size <= error + 2 * _EPSILON:
            yield f"gap: objective {objective:.12g} and bound {bound:.12g}, with error {error:.1e}"


def faults(model: Model, answer: Answer) -> Iterator[str]:
    """Each begins with its kind and a colon."""
    truth, status, point = model.truth, answer.status, answer.point
    nearly = status == "optimal_inaccurate"
    allowed = NEARLY if nearly else ALLOWED
    if (status in FIRM and status != truth.status) or (nearly and truth.status == "unbounded"):
        yield f"status: {status}, but it is {truth.status}"
    elif status in ("optimal", "feasible") or nearly:
        off = np.inf if answer.objective is None else abs(answer.objective - truth.optimum)
        if truth.status == "optimal" and not off <= allowance(truth, allowed):
            yield f"objective: {status} at {answer.objective}, but it is {truth.optimum:.12g}"
        if point is None:
            yield f"point: {status} without one"
        else:
            yield from _point_faults(model, point, allowed)
    yield from _gap_faults(truth, answer)
    slack = allowance(truth, ALLOWED) if np.isfinite(truth.optimum) else 0
    if answer.bound is not None and not answer.bound <= truth.optimum + slack:
        yield f"bound: {answer.bound:.12g} when {status}, but the optimum is {truth.optimum:.12g}"
    if point is not None and answer.margins:
        yield from _margin_faults(model, point, answer.margins)
