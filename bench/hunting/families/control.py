"""The LMIs of control, for small plants whose conditioning is benign until it is disguised."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from scipy import linalg, optimize

import exact
from hunting.dialects import Dialect
from hunting.dice import Dice, Strays, integers
from hunting.model import FEASIBLE, INFEASIBLE, UNBOUNDED, Model, Rule, Unknown, optimal, require
from plant_lmis import bounded_real_lemma, lyapunov_change
from sdpa_file import Array

# Plants with a larger Lyapunov or Riccati matrix are drawn again.
_LARGEST_TRACE = 200.0


def _growth(a: Array, sampled: bool = False) -> float:
    poles = linalg.eigvals(a)
    return float(abs(poles).max() - 1 if sampled else poles.real.max())


def _dynamics(rng: Dice, sampled: bool = False) -> Array:
    n = int(rng.integers(2, 5))
    return integers(rng, n, n) / 4 if sampled else integers(rng, n, n) - rng.integers(3) * np.eye(n)


def _lyapunov(rng: Dice, strays: Strays, stable: bool) -> Model:
    sampled = bool(rng.random() < 0.3)
    a = strays(_dynamics(rng, sampled))
    require(_growth(a, sampled) * (-1 if stable else 1) > 0.1)
    trace = exact.lyapunov_trace(a, sampled) or 0.0
    require(trace < _LARGEST_TRACE)
    identity, p = np.eye(len(a)), [Unknown(a.shape, 10 * _LARGEST_TRACE, symmetric=True)]

    change = partial(lyapunov_change, a, sampled)
    form = rng.choice(["least trace", "largest trace", "decay", "no growth"])
    name = f"{form}, {'sampled' if sampled else 'continuous'}"
    if form == "largest trace":
        return Model(
            name,
            p,
            lambda m, p: -m.trace(p),
            lambda m, p: [Rule("semidefinite", change(p) + identity)],
            optimal(-trace) if stable else UNBOUNDED,
        )
    decay, floor = (0, 1) if form == "no growth" else (1, 0)

    def rules(m: Dialect, p: Any) -> list[Rule]:
        positive = [Rule("semidefinite", p - floor * identity)]
        implied = stable and form == "least trace"
        return [
            Rule("semidefinite", -change(p) - decay * identity),
            *([] if implied else positive),
        ]

    if form == "least trace":
        truth = optimal(trace) if stable else INFEASIBLE
        return Model(name, p, lambda m, p: m.trace(p), rules, truth)
    return Model(name, p, None, rules, FEASIBLE if stable else INFEASIBLE)


def stable_lyapunov(rng: Dice, strays: Strays) -> Model:
    return _lyapunov(rng, strays, stable=True)


def unstable_lyapunov(rng: Dice, strays: Strays) -> Model:
    return _lyapunov(rng, strays, stable=False)


def _controllable(rng: Dice, a: Array) -> Array:
    b = integers(rng, len(a), int(rng.integers(1, 3)), most=2)
    reached = np.hstack([np.linalg.matrix_power(a, k) @ b for k in range(len(a))])
    require(linalg.svdvals(reached)[-1] > 0.1)
    return b


def riccati(rng: Dice, strays: Strays) -> Model:
    a = strays(_dynamics(rng))
    b = strays(_controllable(rng, a))
    n, k = b.shape
    solution = linalg.solve_continuous_are(a, b, np.eye(n), np.eye(k))
    trace = np.trace(solution)
    require(trace < _LARGEST_TRACE and _growth(a - b @ b.T @ solution) < -0.1)
    if rng.random() < 0.5:

        def largest(m: Dialect, p: Any) -> list[Rule]:
            corner = lyapunov_change(a, False, p) + np.eye(n)
            return [Rule("semidefinite", m.block([[corner, p @ b], [b.T @ p, np.eye(k)]]))]

        p = Unknown((n, n), trace, symmetric=True)
        return Model("largest solution", [p], lambda m, p: -m.trace(p), largest, optimal(-trace))

    def regulator(m: Dialect, q: Any, y: Any, x: Any) -> list[Rule]:
        loop = a @ q + b @ y
        return [
            Rule("semidefinite", -loop - loop.T - np.eye(n)),
            Rule("semidefinite", m.block([[x, y], [y.T, q]])),
        ]

    unknowns = [Unknown((n, n), trace, True), Unknown((k, n), trace), Unknown((k, k), trace, True)]
    return Model(
        "regulator", unknowns, lambda m, q, y, x: m.trace(q) + m.trace(x), regulator, optimal(trace)
    )


def _peak_gain(a: Array, b: Array, c: Array, d: Array) -> float:
    def gain(frequency: Any) -> Any:
        shifted = np.multiply.outer(1j * frequency, np.eye(len(a))) - a
        return abs(c @ np.linalg.inv(shifted) @ b + d)[..., 0, 0]

    grid = np.linspace(0, 12, 241)
    best = grid[np.argmax(gain(grid))]
    found = optimize.minimize_scalar(
        lambda w: -gain(w), bounds=(best - 0.05, best + 0.05), options={"xatol": 1e-9}
    )
    peak = float(-found.fun)
    require(exact.norm_is_below((a, b, c, d), False, peak * (1 + 1e-11)))
    return peak


def bounded_real(rng: Dice, strays: Strays) -> Model:
    a = strays(_dynamics(rng))
    require(_growth(a) < -0.2)
    n = len(a)
    b, c, d = (strays(integers(rng, *shape, most=2)) for shape in [(n, 1), (1, n), (1, 1)])
    # P is at most the level times the inverse of this Gramian.
    require(linalg.eigvalsh(linalg.solve_continuous_lyapunov(a, -b @ b.T))[0] > 0.01)
    peak = _peak_gain(a, b, c, d)
    require(0.5 < peak < 20)

    def rules(m: Dialect, p: Any, g: Any) -> list[Rule]:
        lemma = bounded_real_lemma((a, b, c, d), False, p, g, m.block)
        return [Rule("semidefinite", -lemma), Rule("semidefinite", p)]

    p = Unknown((n, n), 200 * peak, symmetric=True)
    if rng.random() < 0.6:
        return Model("norm", [p, Unknown((), peak)], lambda m, p, g: g, rules, optimal(peak))
    level = round(64 * peak * rng.choice([0.5, 0.9, 1.1, 1.5])) / 64
    truth = FEASIBLE if level > peak else INFEASIBLE
    return Model("given level", [p], None, lambda m, p: rules(m, p, level), truth)


def predictive_control(rng: Dice, strays: Strays) -> Model:
    """Kothare's step. The LQR of the first vertex serves the others, within the input's limit."""
    a = strays(_dynamics(rng, sampled=True))
    b = strays(_controllable(rng, a))
    n, k = b.shape
    size = rng.magnitude(2, -30, -7)
    state = size * integers(rng, n, 1, most=1)
    riccati = linalg.solve_discrete_are(a, b, np.eye(n), np.eye(k))
    require(state.any() and np.trace(riccati) < _LARGEST_TRACE / 4)
    cost = (state.T @ riccati @ state).item()
    # The input's square is at most the cost, so its limit does not bind.
    require(cost < 1)
    vertices = [1, rng.choice([-1, 0.5, 0.75])]

    def rules(m: Dialect, q: Any, y: Any, g: Any) -> list[Rule]:
        limits = [
            m.block([[np.eye(1), state.T], [state, q]]),
            m.block([[np.eye(k), y], [y.T, q]]),
        ]
        stated = [
            Rule("semidefinite", f, np.r_[np.ones(f.shape[0] - n), np.full(n, size)])
            for f in limits
        ]
        output, zero = m.block([[q], [y]]), np.zeros((n + k, n))
        for vertex in vertices:
            after = (vertex * a) @ q + (vertex * b) @ y
            rows = [[q, after.T, output.T], [after, q, zero.T], [output, zero, g * np.eye(n + k)]]
            stated.append(Rule("semidefinite", m.block(rows), size))
        return stated

    unknowns = [Unknown((n, n), cost, symmetric=True), Unknown((k, n), cost), Unknown((), cost)]
    return Model(f"state {size:.0e}", unknowns, lambda m, q, y, g: g, rules, optimal(cost, size**2))
