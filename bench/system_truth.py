"""Closed loops, stability and gains in exact arithmetic, on matrices exactly as stored.

A sweep in double would not do: the optimal controllers of hinfsyn have poles near 1e13.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.polynomial import polynomial
from scipy.linalg import block_diag
from scipy.optimize import minimize_scalar

from exact import Exact, rational
from sdpa_file import Array

System = tuple[Array, Array, Array, Array]

PEAKS = 6


def _solve(a: Exact, b: Exact) -> Exact:
    table, n = np.hstack([a, b]), len(a)
    for k in range(n):
        pivot = k + np.flatnonzero(table[k:, k])[0]
        table[[k, pivot]] = table[[pivot, k]]
        table[k] /= table[k, k]
        for i in set(np.flatnonzero(table[:, k])) - {k}:
            table[i] -= table[k] * table[i, k]
    return table[:, n:]


def _transfer(packed: Exact, n: int) -> Exact:
    """By the Faddeev-LeVerrier recursion in integers."""
    unit = math.lcm(*(entry.denominator for entry in packed.flat))
    whole = np.array([int(entry * unit) for entry in packed.flat], object).reshape(packed.shape)
    a, b, c, d = whole[:n, :n], whole[:n, n:], whole[n:, :n], whole[n:, n:]
    rows, adjugate = [[unit, *d.flat]], np.eye(n, dtype=object)
    for k in range(1, n + 1):
        product = a @ adjugate
        coefficient = -np.trace(product) // k
        rows.append([unit * coefficient, *(c @ adjugate @ b + coefficient * d).flat])
        adjugate = product + coefficient * np.eye(n, dtype=object)
    return np.array([np.array(row, object) * unit**k for k, row in enumerate(reversed(rows))])


def _bilinear(rows: Exact) -> Exact:
    """With z = (1 + s) / (1 - s), and the denominators cleared."""
    n, image = len(rows) - 1, 0 * rows
    for k, row in enumerate(rows):
        weights = polynomial.polyfromroots([-1] * k + [1] * (n - k)) * (-1) ** (n - k)
        image += np.outer(np.array([round(weight) for weight in weights], object), row)
    return image


@dataclass(frozen=True)
class Truth:
    """A transfer matrix. A frequency t stands for s = jt, or for z = (1 + jt) / (1 - jt)."""

    # Row k has the integer coefficients of s^k: the denominator's, and then the numerators'.
    rows: Exact
    outputs: int
    # Where sharp peaks may be.
    poles: np.ndarray[tuple[int], np.dtype[np.complex128]]

    @staticmethod
    def _of(packed: Exact, n: int, discrete: bool) -> Truth:
        rows, poles = _transfer(packed, n), np.linalg.eigvals(packed[:n, :n].astype(float))
        if discrete:
            rows, poles = _bilinear(rows), (poles - 1) / np.where(poles == -1, 1e-16, poles + 1)
        return Truth(rows, len(packed) - n, poles[poles != 0].astype(complex))

    @staticmethod
    def of(system: System, discrete: bool) -> Truth:
        a, b, c, d = system
        return Truth._of(rational(np.block([[a, b], [c, d]])), len(a), discrete)

    @staticmethod
    def of_loop(plant: System, controller: System, discrete: bool) -> Truth:
        (a, b, c, d), (ak, bk, ck, dk) = plant, controller
        n, order, (ncon, nmeas) = len(a), len(ak), dk.shape
        # The controller is a static gain on the plant with its states added.
        rows = [*range(n), *range(-order, 0), *range(n, n + len(c)), *range(-2 * order, -order)]
        columns = [*range(n), *range(-2 * order, -order), *range(n, n + b.shape[1])]
        padded = block_diag(np.block([[a, b], [c, d]]), np.eye(2 * order))
        whole = rational(padded[np.ix_(rows, [*columns, *range(-order, 0)])])
        gain = rational(np.block([[dk, ck], [bk, ak]]))
        y, u = -(nmeas + order), -(ncon + order)
        closing = _solve(rational(np.eye(-u)) - gain @ whole[y:, u:], gain @ whole[y:, :u])
        return Truth._of(whole[:y, :u] + whole[:y, u:] @ closing, n + order, discrete)

    def is_stable(self) -> bool:
        """By Routh's test, without fractions."""
        if self.rows[-1, 0] == 0:
            return False
        row = list(self.rows[::-1, 0] * (1 if self.rows[-1, 0] > 0 else -1))
        upper, lower, divisors = row[::2], row[1::2], [1, 1]
        while lower and lower[0] > 0:
            pairs = zip(upper[1:], [*lower[1:], 0], strict=False)
            below = [(lower[0] * one - upper[0] * other) // divisors[-2] for one, other in pairs]
            divisors.append(lower[0])
            upper, lower = lower, below
        return not lower

    def gain(self, t: float) -> float:
        top, bottom = (1, 0) if np.isinf(t) else Fraction(t).as_integer_ratio()
        real, imaginary, scale = self.rows[-1], 0 * self.rows[-1], 1
        for row in self.rows[-2::-1]:
            scale *= bottom
            real, imaginary = row * scale - imaginary * top, real * top
        size = max(abs(real[0]), abs(imaginary[0]))
        values = (real / size).astype(float) + 1j * (imaginary / size).astype(float)
        return float(np.linalg.norm((values[1:] / values[0]).reshape(self.outputs, -1), 2))

    def norm(self) -> float:
        """The highest gain at the peaks of a sweep that is dense near each resonance."""
        speeds = abs(self.poles)
        resonant = self.poles[self.poles.imag > 3 * abs(self.poles.real)]
        near = resonant.imag[:, None] + np.outer(resonant.real, np.linspace(-5, 5, 21))
        wide = 10 ** np.arange(np.log10(speeds.min()) - 3, np.log10(speeds.max()) + 3, 0.07)
        grid = np.unique(np.concatenate([wide, near[near > 0]]))
        swept = np.array([self.gain(t) for t in grid])
        tops = 1 + np.flatnonzero((swept[1:-1] >= swept[:-2]) & (swept[1:-1] >= swept[2:]))

        def summit(k: int) -> float:
            low, width = grid[k - 1], grid[k + 1] - grid[k - 1]
            return -float(minimize_scalar(lambda x: -self.gain(low + width * x), bounds=(0, 1)).fun)

        summits = map(summit, tops[np.argsort(-swept[tops])[:PEAKS]])
        return max(self.gain(0), self.gain(np.inf), float(swept.max()), *summits)
