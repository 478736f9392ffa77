"""Facts about a plant or a fit, decided in rational arithmetic on its matrices as stored."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from math import lcm
from typing import Any

import numpy as np
from numpy.polynomial import polynomial

from sdpa_file import Array

# An array of Fractions.
Exact = np.ndarray[Any, np.dtype[Any]]


def rational(matrix: Array) -> Exact:
    return np.array([Fraction(entry) for entry in matrix.flat]).reshape(matrix.shape)


def _solve(rows: list[list[Fraction]]) -> list[Fraction] | None:
    """Bareiss's elimination on a system whose right side is its last column."""
    common = lcm(*(entry.denominator for row in rows for entry in row))
    table, last = [[int(entry * common) for entry in row] for row in rows], 1
    for k in range(len(table)):
        found = next((i for i in range(k, len(table)) if table[i][k]), None)
        if found is None:
            return None
        table[k], table[found] = table[found], table[k]
        pivot = table[k]
        for i in range(k + 1, len(table)):
            row = table[i]
            table[i] = [
                (pivot[k] * a - row[k] * b) // last for a, b in zip(row, pivot, strict=True)
            ]
        last = pivot[k]
    x: list[Fraction] = []
    for k in reversed(range(len(table))):
        rest = sum(a * b for a, b in zip(table[k][k + 1 : -1], x, strict=True))
        x.insert(0, (table[k][-1] - rest) / Fraction(table[k][k]))
    return x


def least_eigenvalue_sign(matrix: Exact) -> int:
    sign = 1
    while len(matrix):
        pivot, row, matrix = matrix[0, 0], matrix[0, 1:], matrix[1:, 1:]
        if pivot > 0:
            matrix = matrix - np.outer(row, row) / pivot
        elif pivot < 0 or row.any():
            return -1
        else:
            sign = 0
    return sign


def is_definite(matrix: Exact) -> bool:
    return least_eigenvalue_sign(matrix) > 0


def least_squares(a: Array, b: Array) -> tuple[Array, float]:
    """The x that minimises |a x - b|^2, and that minimum, for independent columns."""
    both = rational(np.column_stack([a, b]))
    x = _solve([list(row) for row in both.T[:-1] @ both])
    assert x is not None
    residual = both @ np.array([*x, -1])
    return np.array(x, float), float(residual @ residual)


def lyapunov_trace(a: Array, sampled: bool) -> float | None:
    """The trace of the P > 0 with A'P + PA = -I, or A'PA - P = -I. None if A is not stable."""
    exact, n = rational(a), len(a)
    pairs = [(i, j) for j in range(n) for i in range(j + 1)]
    columns = []
    for i, j in pairs:
        unit = rational(np.zeros((n, n)))
        unit[i, j] = unit[j, i] = Fraction(1)
        half = np.outer(exact[i], exact[j]) / (2 if i == j else 1) if sampled else unit @ exact
        image = half + half.T - (unit if sampled else 0)
        columns.append([image[pair] for pair in pairs])
    columns.append([Fraction(-(i == j)) for i, j in pairs])
    x = _solve([list(row) for row in zip(*columns, strict=True)])
    if x is None:
        return None
    p = rational(np.zeros((n, n)))
    for (i, j), entry in zip(pairs, x, strict=True):
        p[i, j] = p[j, i] = entry
    return float(np.trace(p)) if is_definite(p) else None


def _characteristic(a: Exact) -> Exact:
    """By the Faddeev-LeVerrier recursion, with the constant coefficient first."""
    identity = rational(np.eye(len(a)))
    coefficients, m = [Fraction(1)], identity
    for k in range(1, len(a) + 1):
        coefficients.append(-np.trace(a @ m) / k)
        m = a @ m + coefficients[-1] * identity
    return np.array(coefficients[::-1])


def _squared_gain(p: Exact, sampled: bool) -> Exact:
    """|p|^2 on the stability boundary, as a polynomial in the square of the frequency."""
    if sampled:
        up, down = rational(np.array([1.0, 1])), rational(np.array([1.0, -1]))
        terms = [
            entry * np.convolve(polynomial.polypow(up, k), polynomial.polypow(down, len(p) - 1 - k))
            for k, entry in enumerate(p)
        ]
        p = np.sum(np.array(terms, dtype=object), axis=0)
    even = np.convolve(p, [(-1) ** k * entry for k, entry in enumerate(p)])[::2]
    return np.array([Fraction((-1) ** k * entry) for k, entry in enumerate(even)])


def _has_positive_root(p: Exact) -> bool:
    """By Sturm's theorem, for p(0) other than 0."""
    chain = [polynomial.polytrim(p), polynomial.polytrim(polynomial.polyder(p))]
    while chain[-1].any():
        chain.append(polynomial.polytrim(-polynomial.polydiv(chain[-2], chain[-1])[1]))

    def changes(end: int) -> int:
        signs = [each[end] > 0 for each in chain if each[end] != 0]
        return sum(one != other for one, other in pairwise(signs))

    return changes(0) != changes(-1)


def norm_is_below(system: tuple[Array, ...], sampled: bool, level: float) -> bool:
    """Whether a stable system with one input and one output has a gain below the level."""
    a, b, c, d = map(rational, system)
    denominator = _characteristic(a)
    numerator = _characteristic(a - b @ c) + (d[0, 0] - 1) * denominator
    room = Fraction(level) ** 2 * _squared_gain(denominator, sampled) - _squared_gain(
        numerator, sampled
    )
    return level > 0 and room[0] > 0 and room[-1] > 0 and not _has_positive_root(room)
