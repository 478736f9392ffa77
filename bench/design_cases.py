"""Seeded plants and systems for design_claims.py, and the disguises that they come in."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from scipy import signal
from scipy.linalg import block_diag, expm

from sdpa_file import Array
from system_truth import System


@dataclass(frozen=True)
class Case:
    """A plant, with a controller from elsewhere if one is known. A system has no controls."""

    system: System
    nmeas: int = 0
    ncon: int = 0
    discrete: bool = False
    rival: System | None = None


def _spread(random: Generator, low: float, high: float) -> float:
    return float(10 ** random.uniform(np.log10(low), np.log10(high)))


def _realised(numerator: Array | list[float], denominator: Array | list[float]) -> System:
    a, b, c, d = signal.tf2ss(numerator, denominator)
    return a, b, c, d


def _appended(*systems: System) -> System:
    a, b, c, d = (block_diag(*parts) for parts in zip(*systems, strict=True))
    return a, b, c, d


def _static(gain: Array) -> System:
    return np.zeros((0, 0)), np.zeros((0, gain.shape[1])), np.zeros((len(gain), 0)), gain


def _series(first: System, second: System) -> System:
    (a, b, c, d), (e, f, g, h) = first, second
    joined = np.block([[a, np.zeros((len(a), len(e)))], [f @ c, e]])
    return joined, np.vstack([b, f @ d]), np.hstack([h @ c, g]), h @ d


def _mixed_sensitivity(random: Generator, process: System, effort: float) -> Case:
    """Weights on the error, the control and the output, for a process without feedthrough."""
    a, b, c, _ = process
    k, band = len(c), _spread(random, 0.1, 10)
    peak, floor = random.uniform(1.2, 3), _spread(random, 1e-5, 1e-2)
    on_error = _realised([1 / peak, band], [1, band * floor])
    on_output = _realised([1, 5 * band], [0.01, 10 * band])
    if random.integers(2):
        on_output = _static(np.zeros((1, 1)))
    weights = [on_error] * k + [_static(effort * np.eye(k))] + [on_output] * k
    outputs = np.kron([[-1], [0], [1], [-1]], c)
    direct = np.kron([[1.0, 0], [0, 1], [0, 0], [1, 0]], np.eye(k))
    loop = a, np.hstack([0 * b, b]), outputs.astype(float), direct.astype(float)
    return Case(_series(loop, _appended(*weights, _static(np.eye(k)))), k, k)


def _process(random: Generator, poles: list[complex], zeros: list[float]) -> System:
    lags = [-_spread(random, 0.05, 50) for _ in range(random.integers(1, 3) + len(zeros))]
    numerator, denominator = np.atleast_1d(np.poly(zeros)), np.poly(poles + lags).real
    level = np.prod([abs(pole) or 1 for pole in poles + lags]) / abs(numerator[-1])
    return _realised(_spread(random, 0.1, 200) * level * numerator, denominator.astype(float))


def _mode(frequency: float, damping: float) -> list[complex]:
    return [frequency * complex(-damping, sign) for sign in (1, -1)]


def textbook(random: Generator) -> Case:
    """A stable process, so that one Riccati solution is zero."""
    poles = _mode(_spread(random, 0.5, 20), _spread(random, 0.005, 0.7)) * int(random.integers(2))
    zeros = [random.choice([-1, 1]) * _spread(random, 1, 50)] * int(random.integers(2))
    return _mixed_sensitivity(random, _process(random, poles, zeros), _spread(random, 1e-3, 1))


def unstable(random: Generator) -> Case:
    """That solution has rank one."""
    process = _process(random, [_spread(random, 0.05, 3)], [])
    return _mixed_sensitivity(random, process, _spread(random, 1e-3, 1))


def multivariable(random: Generator) -> Case:
    n = int(random.integers(2, 6))
    a = random.normal(size=(n, n)) - random.uniform(0, 3) * np.eye(n)
    process = a, random.normal(size=(n, 2)), random.normal(size=(2, n)), np.zeros((2, 2))
    return _mixed_sensitivity(random, process, _spread(random, 1e-2, 1))


def singular(random: Generator) -> Case:
    """An integrator in the process, or no weight on the control."""
    integrates = bool(random.integers(2))
    process = _process(random, [0] * integrates, [_spread(random, 2, 50)])
    return _mixed_sensitivity(random, process, integrates * _spread(random, 1e-2, 1))


def _chain(random: Generator, masses: int, stiffness: float, damping: float) -> System:
    links = np.eye(masses) - np.eye(masses, k=-1)
    springs = links.T @ np.diag(stiffness * random.uniform(0.5, 2, masses)) @ links
    inverse = np.diag(random.uniform(1, 5, masses))
    forces = np.hstack([springs, damping * springs / np.sqrt(stiffness)])
    a = np.vstack([np.eye(masses, 2 * masses, masses), -inverse @ forces])
    sensor = np.eye(1, 2 * masses, int(random.integers(masses)))
    return a, stiffness / 4 * np.eye(2 * masses, 1, -masses), sensor, np.zeros((1, 1))


def structure(random: Generator) -> Case:
    """Masses and springs under a load, with a little noise on the sensor."""
    a, b, c, _ = _chain(random, int(random.integers(1, 5)), 400, _spread(random, 1e-3, 0.1))
    noise, band = _spread(random, 1e-4, 1e-2), _spread(random, 1, 20)
    direct = np.array([[0, noise, 0], [0, 0, 1], [0, noise, 0]])
    loop = a, np.hstack([b, 0 * b, -b]), np.vstack([c, 0 * c, c]), direct
    weights = _realised([band], [1, band / 1e3]), _realised([3, 0, 0], [1, 18, 45**2])
    return Case(_series(loop, _appended(*weights, _static(np.eye(1)))), 1, 1)


def dense(random: Generator) -> Case:
    """Every block is full, and D12 and D21 are square or not."""
    n, (nmeas, ncon), w, z = int(random.integers(1, 7)), random.integers(1, 3, 2).tolist(), 2, 2
    packed = random.normal(size=(n + z + nmeas, n + w + ncon))
    packed[:n, :n] -= random.uniform(0, 2) * np.eye(n)
    return Case((packed[:n, :n], packed[:n, n:], packed[n:, :n], packed[n:, n:]), nmeas, ncon)


def _sum_of(random: Generator, blocks: list[Array], direct: float) -> Case:
    """Modes whose peaks are about equally high, so that any may be the highest."""
    outputs, inputs = random.integers(1, 3, 2)
    a = block_diag(*blocks)
    b = abs(np.diag(a))[:, None] * random.normal(size=(len(a), inputs))
    c, d = random.normal(size=(outputs, len(a))), random.normal(size=(outputs, inputs))
    return Case((a, b, c, direct * d))


def _rotation(frequency: float, damping: float) -> Array:
    return np.array([[-damping * frequency, frequency], [-frequency, -damping * frequency]])


def sharp(random: Generator) -> Case:
    """Modes with almost no damping, some of them very near each other."""
    first, damping = _spread(random, 0.1, 10), _spread(random, 1e-11, 1e-4)
    steps = np.cumsum([_spread(random, damping, 1) for _ in range(random.integers(1, 4))])
    blocks = [_rotation(first * (1 + step), damping * random.uniform(1, 3)) for step in steps]
    return _sum_of(random, blocks, random.choice([0, 1, 5]))


def slow(random: Generator) -> Case:
    """Broad peaks over ten decades, often just above the gain at infinity."""
    speeds = [_spread(random, 1e-6, 1e4) for _ in range(random.integers(2, 6))]
    blocks = [_rotation(speed, random.uniform(0.1, 3)) for speed in speeds]
    return _sum_of(random, blocks, random.choice([0, 1, 30, 1e4]))


def flat(random: Generator) -> Case:
    """Nearly all-pass, as an optimal loop is."""
    system = _static(np.eye(1))
    for _ in range(random.integers(1, 5)):
        speed, damping = _spread(random, 1e-4, 1e4), _spread(random, 0.01, 2)
        ripple = 1 + random.choice([-1, 1]) * _spread(random, 1e-9, 1e-2)
        below = [1, 2 * damping * speed, speed**2]
        system = _series(system, _realised([1, -ripple * below[1], below[2]], below))
    return Case(system)


def physical(random: Generator) -> Case:
    """A stiff structure in SI units, from newtons to metres."""
    stiffness = _spread(random, 1e4, 1e12)
    a, b, c, d = _chain(random, int(random.integers(1, 6)), stiffness, _spread(random, 1e-6, 0.1))
    return Case((a, b / stiffness, c, d))


def filters(random: Generator) -> Case:
    """Digital filters in companion form, with equal ripples."""
    order, edge = int(random.integers(2, 7)), _spread(random, 0.02, 0.9)
    return Case(_realised(*signal.ellip(order, _spread(random, 0.01, 3), 50, edge)), discrete=True)


def sampled(random: Generator) -> Case:
    """Modes sampled up to a million times faster than they move."""
    blocks = [_rotation(_spread(random, 1e-6, 3), _spread(random, 1e-3, 1)) for _ in range(3)]
    a, b, c, d = _sum_of(random, blocks, int(random.integers(2))).system
    return Case((random.choice([-1, 1]) * expm(a), b, c, d), discrete=True)


PLANTS = {make.__name__: make for make in (textbook, unstable, multivariable, structure, dense)}
PLANTS["singular"] = singular
SYSTEMS = {make.__name__: make for make in (sharp, slow, flat, physical, filters, sampled)}


def _both(case: Case, change: Callable[[System], System]) -> Case:
    return replace(case, system=change(case.system), rival=case.rival and change(case.rival))


def mixed_units(random: Generator, case: Case) -> Case:
    a, b, c, d = case.system
    x, u, y = (10 ** random.uniform(-6, 6, size) for size in (len(a), case.ncon, case.nmeas))
    w, z = 10 ** random.uniform(-6, 6, 2)
    into = np.r_[np.full(b.shape[1] - case.ncon, w), u]
    out = np.r_[np.full(len(c) - case.nmeas, z), y][:, None]
    system = a * x / x[:, None], b * into / x[:, None], out * c * x, out * d * into
    if case.rival is None:
        return replace(case, system=system)
    ak, bk, ck, dk = case.rival
    return replace(case, system=system, rival=(ak, bk / y, ck / u[:, None], dk / y / u[:, None]))


def other_time(random: Generator, case: Case) -> Case:
    rate = 1 if case.discrete else _spread(random, 1e-6, 1e6)
    return _both(case, lambda s: (rate * s[0], rate * s[1], s[2], s[3]))


def other_basis(random: Generator, case: Case) -> Case:
    a, b, c, d = case.system
    q = np.linalg.qr(random.normal(size=a.shape))[0]
    return replace(case, system=(q.T @ a @ q, q.T @ b, c @ q, d))


def bilinear(random: Generator, case: Case) -> Case:
    if case.discrete:
        return case
    step = _spread(random, 0.01, 3) / (abs(np.linalg.eigvals(case.system[0])).max() or 1)
    mapped = _both(case, lambda s: signal.cont2discrete(s, step, "bilinear")[:4])
    return replace(mapped, discrete=True)


def transposed(_: Generator, case: Case) -> Case:
    swapped = replace(case, nmeas=case.ncon, ncon=case.nmeas)
    return _both(swapped, lambda s: (s[0].T, s[2].T, s[1].T, s[3].T))


def stray_entries(random: Generator, case: Case) -> Case:
    size = _spread(random, 1e-17, 1e-9)
    a, b, c, d = (
        m + (m == 0) * size * random.normal(size=m.shape) * random.integers(2, size=m.shape)
        for m in case.system
    )
    return replace(case, system=(a, b, c, d))


def hidden_mode(random: Generator, case: Case) -> Case:
    """A stable state that nothing drives, or that nothing sees."""
    a, b, c, d = case.system
    rate, driven = _spread(random, 1e-3, 1), random.integers(2)
    pole = 1 - rate if case.discrete else -rate * abs(np.linalg.eigvals(a)).max()
    b = np.vstack([b, driven * abs(b).max(axis=0)])
    c = np.hstack([c, (1 - driven) * abs(c).max(axis=1, keepdims=True)])
    return replace(case, system=(block_diag(a, pole), b, c, d))


DISGUISES = [mixed_units, other_time, other_basis, bilinear, transposed, stray_entries, hidden_mode]


def disguised(random: Generator, case: Case) -> tuple[Case, list[str]]:
    """In none, one or two disguises, with their names. Units come last, or they would be mixed."""
    chosen = sorted(random.choice(len(DISGUISES), random.integers(3), replace=False), reverse=True)
    for k in chosen:
        case = DISGUISES[k](random, case)
    return case, [DISGUISES[k].__name__ for k in chosen]
