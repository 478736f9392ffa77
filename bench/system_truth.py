"""Closed loops, stability and gains in 50 digits, on matrices exactly as stored.

Double precision only proposes the frequencies, so each norm here is a gain that is truly reached.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import mpmath
import numpy as np
from scipy.linalg import block_diag, matrix_balance
from scipy.optimize import minimize_scalar

from sdpa_file import Array

System = tuple[Array, Array, Array, Array]
# An array of mpmath's numbers.
Long = np.ndarray[Any, np.dtype[Any]]

mpmath.mp.dps = 50
PEAKS = 4


def _long(matrix: Array) -> Long:
    return np.array([mpmath.mpf(entry) for entry in matrix.flat]).reshape(matrix.shape)


def _solve(a: Long, b: Long) -> Long:
    table, n = np.hstack([a, b]), len(a)
    for k in range(n):
        pivot = k + int(np.argmax(abs(table[k:, k])))
        table[[k, pivot]] = table[[pivot, k]]
        table[k, k:] /= table[k, k]
        for i in np.flatnonzero(table[k + 1 :, k]) + k + 1:
            table[i, k:] -= table[k, k:] * table[i, k]
    for k in reversed(range(n)):
        table[:k, n:] -= np.outer(table[:k, k], table[k, n:])
    return table[:, n:]


@dataclass(frozen=True)
class Truth:
    """A system as [A B; C D]. A frequency t stands for s = jt, or for z = (1 + jt) / (1 - jt)."""

    packed: Long
    states: int
    discrete: bool

    @staticmethod
    def of(system: System, discrete: bool) -> Truth:
        a, b, c, d = system
        return Truth(_long(np.block([[a, b], [c, d]])), len(a), discrete)

    @staticmethod
    def of_loop(plant: System, controller: System, discrete: bool) -> Truth:
        (a, b, c, d), (ak, bk, ck, dk) = plant, controller
        n, order, (ncon, nmeas) = len(a), len(ak), dk.shape
        # The controller is a static gain on the plant with its states added.
        rows = [*range(n), *range(-order, 0), *range(n, n + len(c)), *range(-2 * order, -order)]
        columns = [*range(n), *range(-2 * order, -order), *range(n, n + b.shape[1])]
        whole = block_diag(np.block([[a, b], [c, d]]), np.eye(2 * order))
        whole = _long(whole[np.ix_(rows, [*columns, *range(-order, 0)])])
        gain = _long(np.block([[dk, ck], [bk, ak]]))
        y, u = -(nmeas + order), -(ncon + order)
        closing = _solve(_long(np.eye(-u)) - gain @ whole[y:, u:], gain @ whole[y:, :u])
        return Truth(whole[:y, :u] + whole[:y, u:] @ closing, n + order, discrete)

    def continuous(self) -> Truth:
        if not self.discrete:
            return self
        n, packed = self.states, self.packed
        identity = _long(np.eye(n))
        solved = _solve(packed[:n, :n] + identity, np.hstack([identity, packed[:n, n:]]))
        top = np.hstack([identity - 2 * solved[:, :n], 2 * solved[:, n:]])
        seen = packed[n:, :n] @ solved
        bottom = np.hstack([seen[:, :n], packed[n:, n:] - seen[:, n:]])
        return Truth(np.vstack([top, bottom]), n, discrete=False)

    def is_stable(self) -> bool:
        """By Routh's test, where the poles in double leave a doubt."""
        a = self.continuous().packed[: self.states, : self.states]
        poles = np.linalg.eigvals(a.astype(float))
        if poles.real.max() < -1e-7 * abs(poles).max():
            return True
        with mpmath.workdps(50 + 15 * len(a)):
            row, power = [mpmath.mpf(1)], _long(np.eye(len(a)))
            for k in range(1, len(a) + 1):
                power = a @ power
                row.append(-np.trace(power) / k)
                power += _long(np.eye(len(a))) * row[-1]
            while len(row) > 1 and row[1] > 0:
                ratio, padded = row[0] / row[1], [*row, 0]
                row = [row[k] - (k + 1) % 2 * ratio * padded[k + 1] for k in range(1, len(row))]
        return len(row) == 1

    def gain(self, t: float) -> float:
        n, packed = self.states, self.continuous().packed
        response = packed[n:, n:]
        if np.isfinite(t):
            shifted = _long(np.eye(n)) * mpmath.mpc(0, t) - packed[:n, :n]
            response = response + packed[n:, :n] @ _solve(shifted, packed[:n, n:])
        return float(np.linalg.norm(response.astype(complex), 2))

    def norm(self) -> float:
        """The highest gain at the peaks of a sweep that is dense near each pole."""
        image = self.continuous()
        n, packed = self.states, image.packed.astype(float)
        a, (sizes, _) = matrix_balance(packed[:n, :n], permute=False, separate=True)
        b, c, d = packed[:n, n:] / sizes[:, None], packed[n:, :n] * sizes, packed[n:, n:]

        def gains(frequencies: Array) -> Array:
            states = np.linalg.solve(1j * frequencies[:, None, None] * np.eye(n) - a, b[None])
            return np.asarray(np.linalg.norm(c @ states + d, 2, axis=(1, 2)))

        poles = np.linalg.eigvals(a)
        near = abs(poles.imag)[:, None] + np.outer(poles.real, np.linspace(-6, 6, 49))
        wide = np.geomspace(abs(poles).min() / 1e3, abs(poles).max() * 1e3, 600)
        grid = np.unique(np.concatenate([wide, near[near > 0]]))
        grid = grid[np.diff(grid, prepend=0) > 1e-3 * abs(poles.real).min()]
        swept = gains(grid)
        tops = 1 + np.flatnonzero((swept[1:-1] >= swept[:-2]) & (swept[1:-1] >= swept[2:]))

        def summit(k: int) -> float:
            low, width = grid[k - 1], grid[k + 1] - grid[k - 1]
            found = minimize_scalar(lambda x: -gains(low + width * np.r_[x])[0], bounds=(0, 1))
            return float(low + width * found.x)

        summits = np.array([summit(k) for k in tops[np.argsort(-swept[tops])[: 2 * PEAKS]]])
        best = summits[np.argsort(-gains(summits))[:PEAKS]]
        return max(image.gain(t) for t in [0, np.inf, *best])
