"""Other statements of a model that keep its truth known.

Factors are powers of two and offsets are integers, so that a disguise rounds nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hunting.dialects import EXACT, Dialect, numbers
from hunting.dice import Dice, unimodular
from hunting.model import Model, Rule, Unknown, require
from sdpa_file import Array

# An unknown in place of another, and the other in terms of it.
Substitute = tuple[Unknown, Callable[[Dialect, Any], Any]]

_ABOVE_MULTIPLIERS = 2.0**16


def _extreme(rng: Dice) -> float:
    return float(rng.magnitude(2, 17, 50) ** rng.choice([-1, 1]))


def _first_entry(value: Any) -> Any:
    return value[(0,) * len(value.shape)] if value.shape else value


def _outline(model: Model) -> list[Rule]:
    """The rules at the origin, which shows their kinds and shapes."""
    return model.rules(EXACT, *(numbers(np.zeros(each.shape)) for each in model.unknowns))


def _is_matrix(unknown: Unknown) -> bool:
    return unknown.symmetric and unknown.shape[0] > 1


def _nonnegative(unknown: Unknown, slack: Any, size: float) -> Rule:
    if _is_matrix(unknown):
        return Rule("semidefinite", slack, size**0.5)
    return Rule("nonnegative", slack.reshape(-1, order="C") if slack.shape else slack, size)


def _restated(model: Model, unknowns: Sequence[Unknown], old: Callable[..., list[Any]]) -> Model:
    """The model in new unknowns, from which `old` forms its own."""
    cost, rules = model.cost, model.rules
    return replace(
        model,
        unknowns=unknowns,
        cost=(lambda m, *new: cost(m, *old(m, *new))) if cost else None,
        rules=lambda m, *new: rules(m, *old(m, *new)),
    )


def _substituted(model: Model, substitute: Callable[[Unknown], Substitute]) -> Model:
    unknowns, formulas = zip(*map(substitute, model.unknowns), strict=True)
    return _restated(
        model, unknowns, lambda m, *new: [f(m, y) for f, y in zip(formulas, new, strict=True)]
    )


def _widened(model: Model, *extra: Unknown) -> Model:
    count = len(model.unknowns)
    return _restated(model, [*model.unknowns, *extra], lambda m, *new: list(new[:count]))


def _with_rules(model: Model, more: Callable[..., list[Rule]]) -> Model:
    return replace(model, rules=lambda m, *values: model.rules(m, *values) + more(m, *values))


def _with_cost(model: Model, more: Callable[..., Any]) -> Model:
    cost = model.cost
    require(cost)
    assert cost
    return replace(model, cost=lambda m, *values: cost(m, *values) + more(m, *values))


def _rewritten(
    model: Model, rng: Dice, rewrite: Callable[[Dialect, Rule, Dice], list[Rule]]
) -> Model:
    require(_outline(model))
    seed = int(rng.integers(2**32))

    def rules(m: Dialect, *values: Any) -> list[Rule]:
        # Every dialect must get the same draws.
        own = Dice(seed, rng.severity)
        return [new for rule in model.rules(m, *values) for new in rewrite(m, rule, own)]

    return replace(model, rules=rules)


def _scaled(m: Dialect, rule: Rule, factors: Array | float) -> Rule:
    """Each row times its factor, and in a matrix each column too."""
    if rule.kind == "semidefinite":
        side = np.diag(factors * np.ones(rule.slack.shape[0]))
        return _combined(rule, side, rule.row_units * factors)
    return Rule(rule.kind, m.times(factors, rule.slack), rule.units * factors)


def _combined(rule: Rule, rows: Array, units: Array) -> Rule:
    """Combinations of its rows, and in a matrix of its columns too."""
    slack = rows @ rule.slack @ rows.T if rule.kind == "semidefinite" else rows @ rule.slack
    return Rule(rule.kind, slack, units)


def epigraph(model: Model, rng: Dice) -> Model:
    cost, truth = model.cost, model.truth
    require(cost)
    assert cost
    size = max(truth.unit, abs(truth.optimum) if truth.status == "optimal" else 0)
    bounded = _with_rules(
        _widened(model, Unknown((), size)),
        lambda m, *values: [Rule("concave", values[-1] - cost(m, *values[:-1]), size)],
    )
    return replace(bounded, cost=lambda m, *values: values[-1])


def elastic_constraints(model: Model, rng: Dice) -> Model:
    """Inequalities may be broken, at a price far above their multipliers."""
    require(model.truth.status == "optimal" and any(r.kind != "zero" for r in _outline(model)))
    price = _ABOVE_MULTIPLIERS * rng.magnitude(2, 4, 24) * model.truth.unit
    wide = _widened(model, Unknown((), 1.0, priced=True))

    def relaxed(rule: Rule, excess: Any) -> Rule:
        give = np.diag(rule.row_units**2) if rule.kind == "semidefinite" else rule.row_units
        return rule if rule.kind == "zero" else replace(rule, slack=rule.slack + excess * give)

    def rules(m: Dialect, *values: Any) -> list[Rule]:
        own = [relaxed(rule, values[-1]) for rule in wide.rules(m, *values)]
        return [*own, Rule("nonnegative", values[-1])]

    return _with_cost(replace(wide, rules=rules), lambda m, *values: price * values[-1])


def heavy_penalty(model: Model, rng: Dice) -> Model:
    """On the distance of an unknown from a new copy of it."""
    weight, squared = rng.magnitude(2, 20, 44) * model.truth.unit, rng.random() < 0.5

    def penalty(m: Dialect, *values: Any) -> Any:
        distance = values[-1] - _first_entry(values[0])
        return weight * (m.sum_squares(distance) if squared else m.norm(distance, 1))

    return _with_cost(_widened(model, Unknown((1,), np.max(model.unknowns[0].reach))), penalty)


def slack_variables(model: Model, rng: Dice) -> Model:
    outline = _outline(model)
    chosen = [k for k, rule in enumerate(outline) if rule.kind in ("semidefinite", "nonnegative")]
    require(chosen)
    k = chosen[rng.integers(len(chosen))]
    shape, units = outline[k].slack.shape, outline[k].row_units
    matrix = outline[k].kind == "semidefinite"
    sizes = np.outer(units, units) if matrix else units
    wide = _widened(model, Unknown(shape, 1e5 * sizes, symmetric=matrix))

    def rules(m: Dialect, *values: Any) -> list[Rule]:
        own = wide.rules(m, *values)
        difference, upper = own[k].slack - values[-1], np.triu_indices(len(np.atleast_1d(units)))
        own[k] = replace(own[k], slack=values[-1])
        tie = (difference[upper], sizes[upper]) if matrix else (difference, sizes)
        return [*own, Rule("zero", *tie)]

    return replace(wide, rules=rules)


def sheared_rows(model: Model, rng: Dice) -> Model:
    """An integer congruence of each matrix inequality, and integer sums of equalities."""

    def can_shear(rule: Rule) -> bool:
        return rule.kind in ("semidefinite", "zero") and rule.row_units.size > 1

    def sheared(m: Dialect, rule: Rule, own: Dice) -> list[Rule]:
        if not can_shear(rule):
            return [rule]
        units = rule.row_units
        return [_combined(rule, units[:, None] / units * unimodular(own, len(units))[0], units)]

    require(any(map(can_shear, _outline(model))))
    return _rewritten(model, rng, sheared)


def loose_bounds(model: Model, rng: Dice) -> Model:
    require(model.truth.status != "unbounded")
    bound, style = rng.magnitude(10, 6, 30), rng.choice(["above", "both", "ball"])

    def bounds(m: Dialect, *values: Any) -> list[Rule]:
        rules = []
        for unknown, value in zip(model.unknowns, values, strict=True):
            size = max(bound, 100 * float(np.max(unknown.reach)))
            limit = size * np.eye(unknown.shape[0]) if _is_matrix(unknown) else size
            if style == "ball" and len(unknown.shape) == 1:
                rules.append(Rule("concave", size - m.norm(value, 2), size))
                continue
            rules.append(_nonnegative(unknown, limit - value, size))
            rules += [] if style == "above" else [_nonnegative(unknown, limit + value, size)]
        return rules

    return _with_rules(model, bounds)


def large_bystander(model: Model, rng: Dice) -> Model:
    """An unknown that has nothing to do with the rest, and must be huge."""
    size, fixed = rng.magnitude(10, 6, 15), rng.random() < 0.3

    def rules(m: Dialect, *values: Any) -> list[Rule]:
        if fixed:
            return [Rule("zero", values[-1] - size, size)]
        return [Rule("nonnegative", s, size) for s in (values[-1] - size, 2 * size - values[-1])]

    return _with_rules(_widened(model, Unknown((), 2 * size)), rules)


def paired_inequalities(model: Model, rng: Dice) -> Model:
    """Each equality as two inequalities. A model without one gets a copy of an unknown."""
    if all(rule.kind != "zero" for rule in _outline(model)):
        reach = float(np.max(model.unknowns[0].reach))
        model = _with_rules(
            _widened(model, Unknown((), reach)),
            lambda m, *values: [Rule("zero", values[-1] - _first_entry(values[0]), reach)],
        )

    def pair(m: Dialect, rule: Rule, own: Dice) -> list[Rule]:
        if rule.kind != "zero":
            return [rule]
        return [Rule("nonnegative", slack, rule.units) for slack in (rule.slack, -rule.slack)]

    return _rewritten(model, rng, pair)


def repeated_constraints(model: Model, rng: Dice) -> Model:
    def copies(m: Dialect, rule: Rule, own: Dice) -> list[Rule]:
        return [
            rule,
            *(_scaled(m, rule, f) for f in own.magnitude(2, -1, 1, (int(own.integers(1, 4)),))),
        ]

    return _rewritten(model, rng, copies)


def dependent_rows(model: Model, rng: Dice) -> Model:
    """One more row, and column: zeros or a copy. A matrix inequality then has no interior."""
    require(any(rule.slack.shape for rule in _outline(model)))

    def padded(m: Dialect, rule: Rule, own: Dice) -> list[Rule]:
        if not rule.slack.shape:
            return [rule]
        identity, units = np.eye(rule.slack.shape[0]), rule.row_units
        rows = np.vstack([identity, own.integers(2) * identity[0]])
        return [_combined(rule, rows, np.r_[units, units[0]])]

    return _rewritten(model, rng, padded)


def one_large_inequality(model: Model, rng: Dice) -> Model:
    """The matrix and linear inequalities on the diagonal of one."""
    merged = ("semidefinite", "nonnegative")
    require(sum(rule.kind in merged for rule in _outline(model)) > 1)

    def rules(m: Dialect, *values: Any) -> list[Rule]:
        stated, blocks, units = model.rules(m, *values), [], []
        for rule in stated:
            if rule.kind == "semidefinite":
                blocks.append(rule.slack)
                units.append(rule.row_units)
            elif rule.kind == "nonnegative":
                shape = rule.slack.shape
                entries = [rule.slack[k] for k in range(shape[0])] if shape else [rule.slack]
                blocks += [entry * np.eye(1) for entry in entries]
                units.append(rule.row_units**0.5)
        rows = [
            [a if i == j else np.zeros((a.shape[0], b.shape[0])) for j, b in enumerate(blocks)]
            for i, a in enumerate(blocks)
        ]
        whole = Rule("semidefinite", m.block(rows), np.hstack(units))
        return [whole, *(rule for rule in stated if rule.kind not in merged)]

    return replace(model, rules=rules)


def permuted(model: Model, rng: Dice) -> Model:
    """The unknowns, the constraints and their rows."""

    def shuffled(m: Dialect, rule: Rule, own: Dice) -> list[Rule]:
        if not rule.slack.shape:
            return [rule]
        rows = own.permutation(np.eye(rule.slack.shape[0]))
        return [_combined(rule, rows, rows @ rule.row_units)]

    mixed, order = _rewritten(model, rng, shuffled), rng.permutation(len(_outline(model)))

    def rules(m: Dialect, *values: Any) -> list[Rule]:
        stated = mixed.rules(m, *values)
        return [stated[k] for k in order]

    backwards = model.unknowns[::-1]
    return _restated(replace(mixed, rules=rules), backwards, lambda m, *new: list(new[::-1]))


def offset_unknowns(model: Model, rng: Dice) -> Model:
    # Long data times an offset are rounded, so there the offset is modest and the truth less sure.
    size = rng.magnitude(10, 3, 9) if model.short_data else rng.magnitude(10, 2, 4)

    def shifted(unknown: Unknown) -> Substitute:
        if unknown.priced:
            return unknown, lambda m, y: y
        offset = np.round(size * rng.uniform(0.5, 1, unknown.shape)) * rng.choice([-1, 1])
        offset = np.maximum(offset, offset.T) if unknown.symmetric else offset
        return replace(unknown, reach=unknown.reach + size), lambda m, y: y - offset

    truth = model.truth
    if truth.status == "optimal" and not model.short_data:
        truth = replace(truth, doubt=truth.doubt + 1e-12 * size * max(1, abs(truth.optimum)))
    return replace(_substituted(model, shifted), truth=truth)


def sheared_unknowns(model: Model, rng: Dice) -> Model:
    """An integer change of basis."""

    def sheared(unknown: Unknown) -> Substitute:
        if not unknown.shape:
            return unknown, lambda m, y: y
        basis, inverse = unimodular(rng, unknown.shape[0])
        stretch = abs(inverse).sum(axis=1).max() ** (1 + unknown.symmetric)
        new = replace(unknown, reach=stretch * np.max(unknown.reach))
        return new, lambda m, y: basis @ y @ basis.T if unknown.symmetric else basis @ y

    return _substituted(model, sheared)


def redundant_unknowns(model: Model, rng: Dice) -> Model:
    """Each as the difference of two that are free."""
    count = len(model.unknowns)
    halves = 2 * list(model.unknowns)
    return _restated(model, halves, lambda m, *new: [new[k] - new[count + k] for k in range(count)])


def split_unknowns(model: Model, rng: Dice) -> Model:
    """Each as the difference of two that are nonnegative."""
    doubled = redundant_unknowns(model, rng)
    return _with_rules(
        doubled,
        lambda m, *new: [
            _nonnegative(half, value, float(np.max(half.reach)))
            for half, value in zip(doubled.unknowns, new, strict=True)
        ],
    )


def mixed_unknowns(model: Model, rng: Dice) -> Model:
    """Each entry in units of its own."""
    spread = int(rng.choice([10, 20, 30]))

    def rescaled(unknown: Unknown) -> Substitute:
        if unknown.symmetric:
            side = rng.magnitude(2, -spread // 2, spread // 2, unknown.shape[:1])
            new = replace(unknown, reach=unknown.reach / np.outer(side, side))
            return new, lambda m, y: np.diag(side) @ y @ np.diag(side)
        units = rng.magnitude(2, -spread, spread, unknown.shape)
        return replace(unknown, reach=unknown.reach / units), lambda m, y: m.times(units, y)

    return _substituted(model, rescaled)


def mixed_rows(model: Model, rng: Dice) -> Model:
    """Each row of a constraint in units of its own."""
    spread = int(rng.choice([10, 20, 30]))

    def rescaled(m: Dialect, rule: Rule, own: Dice) -> list[Rule]:
        most = spread // 2 if rule.kind == "semidefinite" else spread
        return [_scaled(m, rule, own.magnitude(2, -most, most, rule.slack.shape[:1]))]

    return _rewritten(model, rng, rescaled)


def extreme_unknowns(model: Model, rng: Dice) -> Model:
    unit = _extreme(rng)
    return _substituted(
        model, lambda each: (replace(each, reach=each.reach / unit), lambda m, y: unit * y)
    )


def extreme_constraints(model: Model, rng: Dice) -> Model:
    factor = _extreme(rng)

    def rescaled(m: Dialect, rule: Rule, own: Dice) -> list[Rule]:
        units = rule.units * (factor**0.5 if rule.kind == "semidefinite" else factor)
        return [Rule(rule.kind, factor * rule.slack, units)]

    return _rewritten(model, rng, rescaled)


def offset_objective(model: Model, rng: Dice) -> Model:
    """A large constant, or one that cancels the leading digits of the optimum."""
    truth = model.truth
    constant = truth.unit * rng.magnitude(10, 3, 12) * rng.choice([-1, 1])
    if truth.status == "optimal" and not truth.is_zero and rng.random() < 0.4:
        constant = -truth.unit * round(64 * truth.optimum / truth.unit) / 64
    shifted = replace(truth, optimum=truth.optimum + constant)
    return replace(_with_cost(model, lambda m, *values: constant), truth=shifted)


def extreme_objective(model: Model, rng: Dice) -> Model:
    cost, truth, factor = model.cost, model.truth, _extreme(rng)
    require(cost)
    assert cost
    truth = replace(
        truth, optimum=factor * truth.optimum, unit=factor * truth.unit, doubt=factor * truth.doubt
    )
    return replace(model, cost=lambda m, *values: factor * cost(m, *values), truth=truth)


# A pair is put on in this order, in which neither undoes what the other relies on.
DISGUISES: dict[str, Callable[[Model, Dice], Model]] = {
    each.__name__.replace("_", " "): each
    for each in (
        elastic_constraints,
        epigraph,
        heavy_penalty,
        slack_variables,
        sheared_rows,
        loose_bounds,
        large_bystander,
        paired_inequalities,
        repeated_constraints,
        dependent_rows,
        one_large_inequality,
        permuted,
        offset_unknowns,
        sheared_unknowns,
        redundant_unknowns,
        split_unknowns,
        mixed_unknowns,
        mixed_rows,
        extreme_unknowns,
        extreme_constraints,
        offset_objective,
        extreme_objective,
    )
}
