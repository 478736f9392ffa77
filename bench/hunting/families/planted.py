"""Cone programs with integer data, built around a solution, a certificate or a ray.

A regular program keeps its truth when its data move a little, so only it takes stray entries.
The others may lack an interior, or have many solutions.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg

from hunting.dialects import Dialect
from hunting.dice import Dice, Strays, integers, unimodular
from hunting.model import (
    FEASIBLE,
    INFEASIBLE,
    UNBOUNDED,
    Model,
    Rule,
    Truth,
    Unknown,
    has_independent_columns,
    optimal,
    require,
)
from sdpa_file import Array


@dataclass(frozen=True)
class Cone:
    """A strictly complementary slack and dual. Every such slack is in the kernel of `face`."""

    rule: Callable[[Dialect, Any], Rule]
    slack: Array
    dual: Array
    centre: Array
    face: Array


def _nonnegative(m: Dialect, rows: Any) -> Rule:
    return Rule("nonnegative", rows)


def orthant(rng: Dice) -> Cone:
    n = int(rng.integers(2, 6))
    sizes, active = rng.integers(1, 4, n).astype(float), rng.random(n) < 0.6
    return Cone(_nonnegative, sizes * ~active, sizes * active, np.ones(n), np.diag(1.0 * active))


def second_order(rng: Dice) -> Cone:
    edge = np.array([(1, 1, 0), (5, 3, 4), (3, 1, 2, 2), (2, 1, 1, 1, 1)][rng.integers(4)], float)
    edge[1:] *= rng.choice([-1, 1], len(edge) - 1)
    centre = np.eye(len(edge))[0]
    pairs = [
        (edge, 2 * edge[0] * centre - edge),
        (edge + centre, 0 * edge),
        (0 * edge, edge + centre),
    ]
    slack, dual = pairs[rng.choice(3, p=[0.7, 0.15, 0.15])]
    arrow = dual[0] * np.eye(len(edge))
    arrow[0] = arrow[:, 0] = dual
    return Cone(
        lambda m, rows: Rule("concave", rows[0] - m.norm(rows[1:], 2)), slack, dual, centre, arrow
    )


def semidefinite(rng: Dice) -> Cone:
    """Its rows are the upper triangle."""
    n = int(rng.integers(2, 5))
    basis, inverse = unimodular(rng, n)
    active = np.arange(n) < rng.integers(1, n)
    slack, dual = basis * ~active @ basis.T, inverse.T * active @ inverse
    upper = np.triu_indices(n)
    place = np.zeros((n, n), int)
    place[upper] = place.T[upper] = range(len(upper[0]))
    unpack = np.eye(len(upper[0]))[place.ravel()]
    return Cone(
        lambda m, rows: Rule("semidefinite", (unpack @ rows).reshape((n, n), order="C")),
        slack[upper],
        unpack.T @ dual.ravel(),
        np.eye(n)[upper],
        np.kron(dual, np.eye(n)) @ unpack,
    )


def _equalities(rng: Dice) -> Cone:
    n = int(rng.integers(1, 3))
    zero = np.zeros(n)
    return Cone(lambda m, rows: Rule("zero", rows), zero, integers(rng, n), zero, np.eye(n))


class _Draw:
    """Cones with their rows a x + b, of which b is still to be chosen."""

    def __init__(self, kind: Callable[[Dice], Cone], rng: Dice, strays: Strays) -> None:
        self.rng, self.strays = rng, strays
        self.regular = strays.size > 0 or rng.random() < 0.5
        self.cones = [kind(rng), (kind if rng.random() < 0.6 else orthant)(rng)]
        inequalities = sum(len(cone.slack) for cone in self.cones)
        self.cones += [_equalities(rng)] if rng.random() < 0.5 else []
        self.equalities = slice(inequalities, None)
        self.slack, self.dual, self.centre = (
            np.concatenate([getattr(cone, part) for cone in self.cones])
            for part in ("slack", "dual", "centre")
        )
        self.x = integers(rng, int(rng.integers(2, 7)))
        self.a = integers(rng, len(self.slack), len(self.x))

    def require_regular(self, *matrices: Array) -> None:
        """Independent equalities, and independent columns in each of the matrices."""
        tested = [self.a[self.equalities].T, *matrices]
        require(not self.regular or all(map(has_independent_columns, tested)))

    def model(self, a: Array, b: Array, cost: Callable[..., Any] | None, truth: Truth) -> Model:
        def rules(m: Dialect, x: Any) -> list[Rule]:
            ends = np.cumsum([len(cone.slack) for cone in self.cones])[:-1]
            parts = zip(self.cones, np.split(a, ends), np.split(b, ends), strict=True)
            return [cone.rule(m, rows @ x + constant) for cone, rows, constant in parts]

        form = f"{'regular' if self.regular else 'degenerate'}, {truth.status}"
        return Model(form, [Unknown(self.x.shape, 4.0)], cost, rules, truth)


def _with_optimum(draw: _Draw) -> Model:
    if draw.regular:
        # The first unknown leads into the interior, and the solution is unique.
        draw.a[:, 0] = draw.centre
    draw.require_regular(linalg.block_diag(*(cone.face for cone in draw.cones)) @ draw.a)
    a = draw.strays(draw.a)
    x = draw.x * (draw.rng.random() < 0.85)
    c = a.T @ draw.dual
    require(abs(c).max() > 0.5)
    constant = -round(c @ x) if draw.rng.random() < 0.15 else 0
    truth = optimal(c @ x + constant)
    return draw.model(a, draw.slack - a @ x, lambda m, x: c @ x + constant, truth)


def _with_conflict(draw: _Draw) -> Model:
    """One more row contradicts a combination of the others: of them all, if regular."""
    dual = draw.dual + draw.regular * draw.centre
    b = draw.slack - draw.a @ draw.x
    a, b = np.vstack([draw.a, -dual @ draw.a]), np.r_[b, -dual @ b - draw.rng.integers(1, 4)]
    draw.require_regular(a)
    draw.cones.append(Cone(_nonnegative, np.zeros(1), np.ones(1), np.ones(1), np.eye(1)))
    c = integers(draw.rng, len(draw.x))
    cost = (lambda m, x: c @ x) if c.any() and draw.rng.random() < 0.6 else None
    return draw.model(draw.strays(a), b, cost, INFEASIBLE)


def _with_ray(draw: _Draw) -> Model:
    ray, c = np.r_[1, integers(draw.rng, len(draw.x) - 1, most=1)], integers(draw.rng, len(draw.x))
    draw.a[:, 0] += draw.slack + draw.regular * draw.centre - draw.a @ ray
    c[0] -= c @ ray + 1
    draw.require_regular()
    b = draw.slack + draw.centre - draw.a @ draw.x
    return draw.model(draw.strays(draw.a), b, lambda m, x: c @ x, UNBOUNDED)


def _with_point(draw: _Draw) -> Model:
    draw.require_regular()
    b = draw.slack + draw.regular * draw.centre - draw.a @ draw.x
    return draw.model(draw.strays(draw.a), b, None, FEASIBLE)


_PLANTINGS: Sequence[Callable[[_Draw], Model]] = [
    *3 * [_with_optimum],
    _with_conflict,
    _with_ray,
    _with_point,
]


def planted(kind: Callable[[Dice], Cone], rng: Dice, strays: Strays) -> Model:
    return _PLANTINGS[int(rng.integers(len(_PLANTINGS)))](_Draw(kind, rng, strays))
