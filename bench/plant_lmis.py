"""The matrices of a plant's LMIs, for variables of any modelling language."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from sdpa_file import Array


def lyapunov_change(a: Array, sampled: bool, p: Any) -> Any:
    return a.T @ p @ a - p if sampled else a.T @ p + p @ a


def bounded_real_lemma(
    system: Sequence[Array], sampled: bool, p: Any, gain: Any, block: Callable[..., Any]
) -> Any:
    """For one input and one output. It is negative if the norm is below the gain."""
    a, b, c, d = system
    level = -gain * np.eye(1)
    side, corner = (a.T @ p @ b, b.T @ p @ b + level) if sampled else (p @ b, level)
    return block(
        [[lyapunov_change(a, sampled, p), side, c.T], [side.T, corner, d.T], [c, d, level]]
    )
