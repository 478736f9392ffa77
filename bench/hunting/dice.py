"""The random draws from which questions are made."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from sdpa_file import Array


class Dice(np.random.Generator):
    """With a severity below 1 the same questions come with milder magnitudes."""

    def __init__(self, seed: int, severity: float = 1.0) -> None:
        super().__init__(np.random.PCG64(seed))
        self.severity = severity

    def magnitude(self, base: float, least: int, most: int, shape: tuple[int, ...] = ()) -> Any:
        """A whole power of the base."""
        return float(base) ** np.round(self.severity * self.integers(least, most + 1, shape))


@dataclass
class Strays:
    """Puts entries of about `size` into some zeros of the data. With size 0 it puts none."""

    rng: Dice
    size: float
    count: int = 0

    def __call__(self, data: Array, symmetric: bool = False) -> Array:
        chosen = (data == 0) & (self.rng.random(data.shape) < 0.5)
        strays = chosen * self.size * self.rng.choice([-1, -0.3, 0.7, 1], data.shape)
        if symmetric:
            strays = np.triu(strays) + np.triu(strays, 1).T
        self.count += int(np.count_nonzero(strays))
        return np.asarray(data + strays)


def integers(rng: Dice, *shape: int, most: int = 3) -> Array:
    """Small integers, of which many are 0."""
    return np.asarray(rng.integers(-most, most + 1, shape) * (rng.random(shape) < 0.7), float)


def unimodular(rng: Dice, order: int) -> tuple[Array, Array]:
    """An integer matrix and its integer inverse."""
    matrix = (np.eye(order) + np.triu(integers(rng, order, order, most=1), 1))[
        rng.permutation(order)
    ]
    return matrix, np.round(np.linalg.inv(matrix))
