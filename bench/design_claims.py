"""Hunts for false claims of hinf_synthesis and hinf_norm, on seeded and disguised problems.

A loop that python-control's hinfsyn closes refutes any bound above its norm, and each norm is
computed again in exact arithmetic. A design counts as firm if it meets its back-off over a bound,
and a norm if it is optimal. Prints a Markdown table, and fails if a claim is false.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path

import numpy as np
from numpy.random import Generator

import eigenbridge as eb
from compleib import read_plant
from design_cases import PLANTS, SYSTEMS, Case, disguised
from system_truth import System, Truth

# A sweep finds a peak to about this.
SWEEP = 1e-6


def _hinfsyn(case: Case, weight: float) -> System | None:
    """With errors on the controls and noise on the measurements, of this size.

    It bisects with SLICOT's routine behind hinfsyn, whose own search never ends on some plants.
    """
    a, b, c, d = case.system
    w, z, more = b.shape[1] - case.ncon, len(c) - case.nmeas, bool(weight)
    b, d = (np.insert(m, [w] * more * case.nmeas, 0, axis=1) for m in (b, d))
    c, d = (np.insert(m, [z] * more * case.ncon, 0, axis=0) for m in (c, d))
    if more:
        d[z : z + case.ncon, -case.ncon :] = weight * np.eye(case.ncon)
        d[-case.nmeas :, w : w + case.nmeas] = weight * np.eye(case.nmeas)
        b = np.hstack([weight * np.eye(len(a)), b])
        d = np.hstack([np.zeros((len(d), len(a))), d])
    # The routine wants at least this many inputs and outputs, and idle ones change nothing.
    rows, columns = ((max(0, case.nmeas + case.ncon - size), 0) for size in d.shape)
    b, c, d = np.pad(b, ((0, 0), columns)), np.pad(c, (rows, (0, 0))), np.pad(d, (rows, columns))
    sizes = len(a), b.shape[1], len(c), case.ncon, case.nmeas
    low, high, found = 1e-4, 1e8, None
    while high > low * (1 + SWEEP):
        level = np.sqrt(low * high)
        try:
            ak, bk, ck, dk = import_module("slycot").sb10ad(*sizes, level, a, b, c, d, job=4)[1:5]
            high, found = level, (ak, bk, ck, dk)
        except ArithmeticError:
            low = level
        except ValueError:
            return None
    return found


@dataclass
class Tally:
    count: int = 0
    rivals: int = 0
    false: list[str] = field(default_factory=list)
    left_open: list[str] = field(default_factory=list)

    def add(self, name: str, faults: list[str], firm: bool, summary: str) -> None:
        self.count += 1
        self.false += [f"{name}: {fault}" for fault in faults]
        if not firm:
            self.left_open.append(f"{name}: {summary}")


def _check_design(random: Generator, case: Case, name: str, tally: Tally) -> None:
    backoff = float(random.choice([0.005, 0.005, 0.1]))
    try:
        r = eb.control.hinf_synthesis(
            case.system, case.nmeas, case.ncon, discrete=case.discrete, backoff=backoff
        )
    except eb.InvalidProblem as refusal:
        tally.add(name, [], False, str(refusal))
        return
    faults, reached = [], np.inf
    if r.controller is not None:
        loop = Truth.of_loop(case.system, r.controller, case.discrete)
        if not loop.is_stable():
            faults.append("the loop is not stable")
        elif abs((reached := loop.norm()) - r.norm) > SWEEP * r.norm:
            faults.append(f"norm {r.norm}, but the sweep finds {reached}")
    if case.rival is not None:
        rival = Truth.of_loop(case.system, case.rival, case.discrete)
        if rival.is_stable():
            tally.rivals += 1
            reached = min(reached, rival.norm())
    if r.bound is not None and r.bound > reached * (1 + SWEEP):
        faults.append(f"bound {r.bound}, but a loop reaches {reached}")
    firm = r.status in ("optimal", "feasible") and r.norm <= (1 + backoff) * (r.bound or 0)
    tally.add(name, faults, firm, f"{r.status}, {r.bound} to {r.norm}, best known {reached}")


def _check_norm(case: Case, name: str, tally: Tally) -> None:
    r = eb.control.hinf_norm(case.system, discrete=case.discrete)
    truth, faults = Truth.of(case.system, case.discrete), []
    if r.bound is not None:
        if not truth.is_stable():
            faults.append("it is not stable")
        elif (norm := truth.norm()) > r.bound * (1 + 1e-14):
            faults.append(f"bound {r.bound}, but a gain is {norm}")
    if r.status == "optimal":
        assert r.frequency is not None
        assert r.norm is not None
        gain = truth.gain(np.tan(r.frequency / 2) if case.discrete else r.frequency)
        if abs(gain - r.norm) > SWEEP * gain or not (r.bound or 0) * (1 - 1e-8) <= r.norm:
            faults.append(f"norm {r.norm} and bound {r.bound}, with a gain of {gain}")
    firm = r.status == "optimal" or (r.status == "failed" and not truth.is_stable())
    tally.add(name, faults, firm, f"{r.status}, {r.message}")


def hunt(make: Callable[[Generator], Case], seeds: range) -> Tally:
    tally = Tally()
    for seed in seeds:
        random = np.random.default_rng(seed)
        case = make(random)
        if case.ncon:
            rival = _hinfsyn(case, 0) or _hinfsyn(case, 1e-3)
            case = replace(case, rival=rival)
        case, disguises = disguised(random, case)
        name = " ".join([f"seed {seed}", *disguises])
        if case.ncon:
            _check_design(random, case, name, tally)
        else:
            _check_norm(case, name, tally)
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", help="by default all")
    parser.add_argument("--count", type=int, default=200, help="problems of each family")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--plants", type=Path, help="a folder of COMPleib's, as the family real")
    parser.add_argument("--verbose", action="store_true", help="list the open problems")
    options = parser.parse_args()
    families: dict[str, Callable[[Generator], Case]] = {**PLANTS, **SYSTEMS}
    if options.plants:
        real = [Case(*read_plant(path)) for path in sorted(options.plants.glob("*.json"))]
        families["real"] = lambda random: real[random.integers(len(real))]
    if unknown := sorted(set(options.families) - set(families)):
        parser.error(f"there is no family {', '.join(unknown)}")

    false = 0
    print("| Family | Problems | With hinfsyn's loop | Firm | False |\n|---|---|---|---|---|")
    for name in options.families or families:
        tally = hunt(families[name], range(options.first, options.first + options.count))
        firm = tally.count - len(tally.left_open)
        print(f"| {name} | {tally.count} | {tally.rivals} | {firm} | {len(tally.false)} |")
        for line in [f"FALSE {each}" for each in tally.false] + options.verbose * tally.left_open:
            print(f"    {line}")
        sys.stdout.flush()
        false += len(tally.false)
    sys.exit(false > 0)


if __name__ == "__main__":
    main()
