"""The question that a seed stands for: a family, none to two disguises, and a way in."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from hunting.dice import Dice, Strays
from hunting.disguises import DISGUISES
from hunting.families import control, functions
from hunting.families.planted import orthant, planted, second_order, semidefinite
from hunting.model import Model, UnsuitableError, require

STRAYS, NO_DISGUISE = "stray entries", "no disguise"
DISGUISE_NAMES = [NO_DISGUISE, STRAYS, *DISGUISES]
# The disguises that have found the most are drawn more often.
_WEIGHTS = {STRAYS: 4, "loose bounds": 2, "offset unknowns": 2}
_DRAWS = 100


@dataclass(frozen=True)
class Family:
    draw: Callable[[Dice, Strays], Model]
    # The disguises under which its truth would be lost.
    spurns: Sequence[str] = ()
    native: bool = True


FAMILIES = {
    "stable Lyapunov": Family(control.stable_lyapunov),
    "unstable Lyapunov": Family(control.unstable_lyapunov),
    "Riccati": Family(control.riccati),
    "bounded real": Family(control.bounded_real),
    # Beside terms of 1 that cancel, double cannot hold its solution.
    "MPC near the origin": Family(
        control.predictive_control,
        [
            "offset unknowns",
            "redundant unknowns",
            "split unknowns",
            "offset objective",
            "sheared unknowns",
            "dependent rows",
            "paired inequalities",
        ],
    ),
    "planted LP": Family(partial(planted, orthant)),
    "planted SOCP": Family(partial(planted, second_order)),
    "planted SDP": Family(partial(planted, semidefinite)),
    "least squares": Family(functions.least_squares),
    # In a constraint CVXPY replaces Q by a rounded factor.
    "quadratic": Family(functions.quadratic, ["epigraph"]),
    "stiff quadratic": Family(
        functions.stiff_quadratic, [STRAYS, "epigraph", "offset unknowns", "sheared unknowns"]
    ),
    "norms": Family(functions.norms),
    "largest eigenvalue": Family(functions.largest_eigenvalue),
    "log det": Family(functions.log_det),
    "exponential cone": Family(functions.exponential, native=False),
    # Its multipliers are above any price.
    "far minimum": Family(functions.far_minimum, [STRAYS, "elastic constraints"]),
}


@dataclass(frozen=True)
class Question:
    seed: int
    family: str
    disguises: Sequence[str]
    base: Model
    model: Model

    @property
    def way(self) -> str:
        return "Python" if self.seed % 2 == 0 and FAMILIES[self.family].native else "CVXPY"

    def __str__(self) -> str:
        return f"seed {self.seed}, {self.family} ({self.base.form}), {' + '.join(self.disguises)}"


def _disguises(rng: Dice, family: Family) -> list[str]:
    names = [name for name in DISGUISE_NAMES[1:] if name not in family.spurns]
    weights = np.array([_WEIGHTS.get(name, 1) for name in names])
    count = rng.choice(3, p=[0.05, 0.45, 0.5])
    chosen = rng.choice(len(names), count, replace=False, p=weights / weights.sum())
    return [names[k] for k in sorted(chosen)] or [NO_DISGUISE]


def _draw(rng: Dice, family: Family, disguises: Sequence[str]) -> tuple[Model, Model]:
    strays = Strays(rng, 10.0 ** -rng.integers(7, 18) if STRAYS in disguises else 0.0)
    base = replace(family.draw(rng, strays), short_data=strays.size == 0)
    require(strays.count or not strays.size)
    model = replace(base, maximised=bool(rng.random() < 0.25))
    for name in disguises:
        model = DISGUISES[name](model, rng) if name in DISGUISES else model
    return base, model


def family_of(seed: int) -> str:
    return list(FAMILIES)[seed // 2 % len(FAMILIES)]


def question(seed: int, severity: float = 1.0) -> Question:
    rng, name = Dice(seed, severity), family_of(seed)
    while True:
        disguises = _disguises(rng, FAMILIES[name])
        for _ in range(_DRAWS):
            try:
                return Question(seed, name, disguises, *_draw(rng, FAMILIES[name], disguises))
            except UnsuitableError:
                continue
