"""Problems in squares, norms, eigenvalues and logarithms whose optimum has a closed form."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import linalg

import exact
from hunting.dialects import Dialect
from hunting.dice import Dice, Strays, integers
from hunting.model import (
    FEASIBLE,
    INFEASIBLE,
    UNBOUNDED,
    Model,
    Rule,
    Unknown,
    has_independent_columns,
    no_rules,
    optimal,
    require,
)
from sdpa_file import Array


def _order(rng: Dice) -> int:
    return int(rng.integers(2, 5))


def _gram(rng: Dice, order: int, rank: int) -> Array:
    factor = integers(rng, rank, order, most=2)
    return factor.T @ factor


def least_squares(rng: Dice, strays: Strays) -> Model:
    n = _order(rng)
    a = strays(integers(rng, n + int(rng.integers(3)), n))
    require(has_independent_columns(a))
    b = a @ integers(rng, n) if rng.random() < 0.2 else integers(rng, len(a), most=9)
    x, squares = exact.least_squares(a, b)
    costs: dict[str, Callable[[Dialect, Any], Any]] = {
        "squares": lambda m, x: m.sum_squares(a @ x - b),
        "product": lambda m, x: m.product(a @ x - b, np.eye(len(a))),
        "norm": lambda m, x: m.norm(a @ x - b, 2),
    }
    unknowns = [Unknown((n,), 1 + abs(x).max())]
    if rng.random() < 0.3:
        target, limit = strays(integers(rng, n, most=9)), integers(rng, n)
        return Model(
            "nearest point of an orthant",
            [Unknown((n,), 9.0)],
            lambda m, x: m.sum_squares(x - target),
            lambda m, x: [Rule("nonnegative", limit - x)],
            optimal(np.sum(np.maximum(target - limit, 0) ** 2)),
        )
    form = str(rng.choice(list(costs)))
    truth = optimal(squares**0.5 if form == "norm" else squares)
    return Model(form, unknowns, costs[form], no_rules, truth)


def _quadratic_cost(rng: Dice, q: Array, c: Array) -> tuple[str, Callable[..., Any]]:
    word = str(rng.choice(["quad_form", "product"]))
    return word, lambda m, x: getattr(m, word)(x, q) + c @ x


def quadratic(rng: Dice, strays: Strays) -> Model:
    n = _order(rng)
    definite = strays.size > 0 or rng.random() < 0.4
    q = _gram(rng, n, int(rng.integers(1, n))) + definite * np.eye(n)
    require(q.any())
    q, x = strays(q, symmetric=True), integers(rng, n)
    unknowns = [Unknown((n,), 3.0)]
    if not definite and rng.random() < 0.3:
        c = integers(rng, n)
        require(linalg.norm(c @ linalg.null_space(q, 1e-9)) > 0.1)
        word, cost = _quadratic_cost(rng, q, c)
        return Model(f"singular {word}", unknowns, cost, no_rules, UNBOUNDED)
    g, cone = integers(rng, 3, n), rng.integers(-2, 3, 3)
    # The first unknown leads into the interior.
    g[:, 0] = 1
    constrained, g = rng.random() < 0.7, strays(g)
    h, c = np.maximum(cone, 0) - g @ x, constrained * np.maximum(-cone, 0) @ g - 2 * q @ x
    word, cost = _quadratic_cost(rng, q, c)
    return Model(
        f"{'definite' if definite else 'singular'} {word}",
        unknowns,
        cost,
        (lambda m, x: [Rule("nonnegative", g @ x + h)]) if constrained else no_rules,
        optimal(x @ q @ x + c @ x),
    )


def stiff_quadratic(rng: Dice, strays: Strays) -> Model:
    """A ridge, and a heavy penalty on a direction in which the solution has no part."""
    n = _order(rng)
    direction, x = np.r_[1, integers(rng, n - 1, most=1)], integers(rng, n)
    x[0] -= direction @ x
    weight = rng.magnitude(10, 4, 15)
    word, cost = _quadratic_cost(rng, weight * np.outer(direction, direction) + np.eye(n), -2 * x)
    return Model(
        f"{word}, {weight:.0e}", [Unknown((n,), 9.0)], cost, no_rules, optimal(-np.sum(x * x))
    )


def _distance_to_a_plane(rng: Dice, strays: Strays) -> Model:
    n = _order(rng)
    normal, point = strays(integers(rng, n)), integers(rng, n)
    require(abs(normal).max() >= 1)
    order, dual_order = [(1, np.inf), (2, 2), (np.inf, 1)][rng.integers(3)]
    distance = abs(normal @ point - 1) / linalg.norm(normal, dual_order)
    return Model(
        f"distance to a plane in norm {order}",
        [Unknown((n,), 3 + distance)],
        lambda m, x: m.norm(x - point, order),
        lambda m, x: [Rule("zero", normal @ x - 1)],
        optimal(distance),
    )


def _balls(rng: Dice, strays: Strays) -> Model:
    n = _order(rng)
    one, other = (strays(integers(rng, n)) for _ in range(2))
    radius, unknowns = float(rng.integers(1, 3)), [Unknown((n,), 5.0)]

    def within(*centres: Array) -> Callable[..., list[Rule]]:
        return lambda m, x: [Rule("concave", radius - m.norm(x - each, 2)) for each in centres]

    if rng.random() < 0.5:
        require(abs(other).max() >= 1)
        truth = optimal(other @ one - radius * linalg.norm(other))
        return Model("end of a ball", unknowns, lambda m, x: other @ x, within(one), truth)
    overlap = 2 * radius - linalg.norm(one - other)
    require(abs(overlap) > 0.1)
    truth = FEASIBLE if overlap > 0 else INFEASIBLE
    return Model("two balls", unknowns, None, within(one, other), truth)


def _completion(rng: Dice, strays: Strays) -> Model:
    """By Parrott's theorem."""
    b, c, d = (strays(integers(rng, 2, 2)) for _ in range(3))
    least = max(linalg.norm(np.hstack([c, d]), 2), linalg.norm(np.vstack([b, d]), 2))
    return Model(
        "completion of a matrix",
        [Unknown((2, 2), 1 + least)],
        lambda m, x: m.norm(m.block([[x, b], [c, d]]), 2),
        no_rules,
        optimal(least),
    )


def norms(rng: Dice, strays: Strays) -> Model:
    return [_distance_to_a_plane, _balls, _completion][rng.integers(3)](rng, strays)


def _theta_of_a_cycle(n: int) -> Model:
    edges = [np.outer(np.eye(n)[k], np.eye(n)[k - 1]) for k in range(n)]
    weights = np.array([(edge + edge.T).ravel() for edge in edges]).T
    cosine = np.cos(np.pi / n)
    return Model(
        f"theta of a cycle of {n}",
        [Unknown((n,), float(n))],
        lambda m, x: m.max_eigenvalue((weights @ x + 1).reshape((n, n), order="C")),
        no_rules,
        optimal(n * cosine / (1 + cosine) if n % 2 else n / 2),
    )


def largest_eigenvalue(rng: Dice, strays: Strays) -> Model:
    n, form = _order(rng), rng.integers(4)
    if form == 0:
        return _theta_of_a_cycle(n + 1 + int(rng.integers(3)))
    upper = np.triu(integers(rng, n, n))
    c = strays(upper + np.triu(upper, 1).T, symmetric=True)
    unknowns, top = [Unknown((n, n), 12.0, symmetric=True)], linalg.eigvalsh(c)[-1]
    if form == 1:
        return Model(
            "above a matrix",
            unknowns,
            lambda m, x: m.max_eigenvalue(x),
            lambda m, x: [Rule("semidefinite", x - c)],
            optimal(top),
        )
    if form == 2:
        return Model(
            "given trace",
            unknowns,
            lambda m, x: m.max_eigenvalue(x + c),
            lambda m, x: [Rule("zero", m.trace(x) - 1)],
            optimal((np.trace(c) + 1) / n),
        )
    return Model(
        "over the densities",
        unknowns,
        lambda m, x: -m.trace(c @ x),
        lambda m, x: [Rule("zero", m.trace(x) - 1), Rule("semidefinite", x)],
        optimal(-top),
    )


def log_det(rng: Dice, strays: Strays) -> Model:
    n = _order(rng)
    definite = strays.size > 0 or rng.random() < 0.8
    s = strays(_gram(rng, n, n - 1) + definite * np.eye(n), symmetric=True)
    unknowns = [Unknown((n, n), 1 + np.trace(s), symmetric=True)]
    volume = np.linalg.slogdet(s)[1]
    if definite and rng.random() < 0.5:
        return Model(
            "below a matrix",
            unknowns,
            lambda m, x: -m.log_det(x),
            lambda m, x: [Rule("semidefinite", s - x)],
            optimal(-volume),
        )
    truth = optimal(n + volume) if definite else UNBOUNDED
    return Model(
        "likelihood", unknowns, lambda m, x: m.trace(s @ x) - m.log_det(x), no_rules, truth
    )


def exponential(rng: Dice, strays: Strays) -> Model:
    n, form = _order(rng), rng.integers(3)
    weights, unknowns = rng.integers(1, 6, n).astype(float), [Unknown((n,), 100.0)]
    mixing = strays(np.eye(n) + np.triu(integers(rng, n, n, most=1), 1))
    if form == 0:
        return Model(
            "exponentials less a plane",
            unknowns,
            lambda m, x: m.exp(mixing @ x).sum() - weights @ (mixing @ x),
            no_rules,
            optimal(weights @ (1 - np.log(weights))),
        )
    if form == 1:
        return Model(
            "shares of a budget",
            unknowns,
            lambda m, x: -(weights @ m.log(mixing @ x)),
            lambda m, x: [Rule("nonnegative", 4 - (mixing @ x).sum())],
            optimal(-weights @ np.log(4 * weights / weights.sum())),
        )
    # exp(y) - y is at least 1, at y = 0.
    room = n * rng.choice([0.5, 0.875, 1.125, 2])
    return Model(
        "exponentials below a plane",
        unknowns,
        None,
        lambda m, x: [Rule("concave", room + (mixing @ x - m.exp(mixing @ x)).sum())],
        FEASIBLE if room > n else INFEASIBLE,
    )


def far_minimum(rng: Dice, strays: Strays) -> Model:
    """Moments of one variable, so the relaxation is exact. The polynomial has dips near 0 too."""
    dips = rng.permutation([-2, -1, 1, 2])[: rng.integers(1, 4)]
    far, least = float(rng.choice([-1, 1]) * rng.magnitude(2, 2, 6)), rng.choice([0, 0, 1, -3])
    # An optimum still further out leaves no trace in the residuals; see docs/answers.md.
    require(abs(far) ** (2 * len(dips) + 2) <= 2**40)
    p = np.polymul(np.polyadd(np.poly(np.repeat(dips, 2)), [1]), np.poly([far, far]))[::-1]
    n, sizes = len(dips) + 2, np.array([abs(far) ** k for k in range(len(p))])
    hankel = np.eye(len(p))[np.add.outer(range(n), range(n)).ravel()]

    def rules(m: Dialect, y: Any) -> list[Rule]:
        moments = (hankel[:, 1:] @ y + hankel[:, 0]).reshape((n, n), order="C")
        return [Rule("semidefinite", moments, sizes[:n])]

    return Model(
        f"degree {len(p) - 1}, least at {far:g}",
        [Unknown((len(p) - 1,), sizes[1:])],
        lambda m, y: p[1:] @ y + (p[0] + least),
        rules,
        optimal(least),
    )
