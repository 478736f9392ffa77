"""The words in which a model is stated: for our client, for CVXPY, and for exact numbers."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import cvxpy
import numpy as np

import eigenbridge as eb
from sdpa_file import Array

cp: Any = cvxpy
Word = Callable[..., Any]


@dataclass(frozen=True)
class Dialect:
    block: Word
    trace: Word
    times: Word
    norm: Word
    sum_squares: Word
    quad_form: Word
    # x'Qx, written with @ where the dialect allows that.
    product: Word
    max_eigenvalue: Word
    log_det: Word
    # Our client has no exponential cone.
    exp: Any = None
    log: Any = None


NATIVE = Dialect(
    block=eb.block,
    trace=eb.trace,
    times=lambda weights, x: weights * x,
    norm=eb.norm,
    sum_squares=eb.sum_squares,
    quad_form=eb.quad_form,
    product=lambda x, q: x @ q @ x,
    max_eigenvalue=eb.max_eigenvalue,
    log_det=eb.log_det,
)

CVXPY = Dialect(
    block=cp.bmat,
    trace=cp.trace,
    times=cp.multiply,
    norm=cp.norm,
    sum_squares=cp.sum_squares,
    quad_form=lambda x, q: cp.quad_form(x, q, assume_PSD=True),
    product=cp.quad_form,
    max_eigenvalue=cp.lambda_max,
    log_det=cp.log_det,
    exp=cp.exp,
    log=cp.log,
)


def _exactly(operation: Callable[[Fraction, Fraction], Fraction]) -> Any:
    def method(self: Number, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        return Number(operation(self.value, fraction(other)))

    return method


class Number:
    """A rational that stays exact beside a float, where a Fraction would become one."""

    shape = ()

    def __init__(self, value: Fraction | float) -> None:
        self.value = Fraction(value)

    __add__ = __radd__ = _exactly(lambda a, b: a + b)
    __mul__ = __rmul__ = _exactly(lambda a, b: a * b)
    __sub__ = _exactly(lambda a, b: a - b)
    __rsub__ = _exactly(lambda a, b: b - a)

    def __neg__(self) -> Number:
        return Number(-self.value)

    def __float__(self) -> float:
        return float(self.value)


def fraction(entry: Number | float) -> Fraction:
    return entry.value if isinstance(entry, Number) else Fraction(entry)


def numbers(values: Array | float) -> Any:
    return np.frompyfunc(Number, 1, 1)(values)


def rounded(values: Any) -> Array:
    return np.asarray(values).astype(float)


def _log(x: Any) -> Any:
    return numbers(np.log(np.maximum(rounded(x), math.ulp(0))))


# Affine expressions are exact. A function gets its argument rounded once.
EXACT = Dialect(
    block=np.block,
    trace=np.trace,
    times=lambda weights, x: weights * x,
    norm=lambda x, order: Number(float(np.linalg.norm(rounded(x), order))),
    sum_squares=lambda x: np.sum(x * x),
    quad_form=lambda x, q: x @ q @ x,
    product=lambda x, q: x @ q @ x,
    max_eigenvalue=lambda x: Number(np.linalg.eigvalsh(rounded(x))[-1]),
    log_det=lambda x: _log(np.linalg.eigvalsh(rounded(x))).sum(),
    exp=lambda x: numbers(np.exp(np.minimum(rounded(x), 300))),
    log=_log,
)
