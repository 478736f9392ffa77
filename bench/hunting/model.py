"""A problem that is stated once for every dialect, together with what is true of it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from hunting.dialects import Dialect
from sdpa_file import Array


@dataclass(frozen=True)
class Unknown:
    """A variable. Some solution, if there is any, has no entry above `reach`."""

    shape: tuple[int, ...]
    reach: float | Array
    symmetric: bool = False
    # Its price times an offset would round away the rest of the objective's constant.
    priced: bool = False


@dataclass(frozen=True)
class Rule:
    """A constraint on `slack`, whose entries are about `units`: units[i] units[j] in a matrix."""

    kind: Literal["semidefinite", "nonnegative", "concave", "zero"]
    slack: Any
    units: float | Array = 1.0

    @property
    def row_units(self) -> Array:
        return self.units * np.ones(self.slack.shape[:1])


@dataclass(frozen=True)
class Truth:
    """`unit` is the objective's natural size, and `doubt` bounds the error of `optimum`."""

    status: Literal["optimal", "feasible", "infeasible", "unbounded"]
    optimum: float
    unit: float = 1.0
    doubt: float = 0.0

    @property
    def is_zero(self) -> bool:
        # Stray entries move an optimum of 0 a little.
        return abs(self.optimum) <= 1e-5 * self.unit


FEASIBLE = Truth("feasible", 0.0)
INFEASIBLE = Truth("infeasible", np.inf)
UNBOUNDED = Truth("unbounded", -np.inf)


def optimal(value: float, unit: float = 1.0) -> Truth:
    """An optimum that a well-conditioned formula gave in double."""
    return Truth("optimal", float(value), unit, 1e-11 * max(unit, abs(value)))


@dataclass(frozen=True)
class Model:
    """`cost` and `rules` take a dialect and then the unknowns. The cost is to be minimised."""

    form: str
    unknowns: Sequence[Unknown]
    cost: Callable[..., Any] | None
    rules: Callable[..., list[Rule]]
    truth: Truth
    # Whether sums of products of the data and large integers are exact in double.
    short_data: bool = True
    maximised: bool = False


def no_rules(m: Dialect, *values: Any) -> list[Rule]:
    return []


class UnsuitableError(Exception):
    """The draw has no certain truth, or cannot take its disguise. The next draw may."""


def require(condition: object) -> None:
    if not condition:
        raise UnsuitableError


def has_independent_columns(matrix: Array) -> bool:
    """By a margin that stray entries cannot close."""
    return bool(np.all(np.linalg.eigvalsh(matrix.T @ matrix) > 0.01))
