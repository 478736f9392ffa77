"""Counts false and firm answers to questions whose truth is known exactly: claims.py 10000."""

from __future__ import annotations

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import cvxpy
import numpy as np
import scipy.io

import eigenbridge as eb
from claim_cases import FIRM, Case, case
from eigenbridge.cvxpy import Eigenbridge
from plant_lmis import bounded_real_lemma, lyapunov_change

cp: Any = cvxpy

Answer = tuple[str, float]


def _model(each: Case, p: Any, g: Any, block: Any, trace: Any) -> tuple[Any, list[Any]]:
    """The objective to minimise, if any, and the matrices that must be semidefinite."""
    a = each.system[0]
    change, identity = lyapunov_change(a, each.sampled, p), np.eye(len(a))
    if each.question == "strict":
        return None, [-change, p]
    if each.question == "largest trace":
        return -trace(p), [change + identity]
    if each.question != "norm":
        return trace(p) if each.question == "least trace" else None, [-change - identity, p]
    return g, [-bounded_real_lemma(each.system, each.sampled, p, g, block), p]


def _signed(each: Case, value: float) -> float:
    return -value if each.question == "largest trace" else value


def problem(each: Case) -> eb.Problem:
    cost, matrices = _model(
        each, eb.symmetric(len(each.system[0])), eb.scalar(), eb.block, eb.trace
    )
    lmis = [eb.strict(m >> 0) if each.question == "strict" else m >> 0 for m in matrices]
    return eb.feasibility(lmis) if cost is None else eb.minimize(cost, lmis)


def by_python(cases: Sequence[Case]) -> list[Answer]:
    results = [eb.solve(problem(each)) for each in cases]
    return [
        (result.status, _signed(each, result.objective or 0))
        for each, result in zip(cases, results, strict=True)
    ]


def _by_cvxpy(each: Case) -> Answer:
    p = cp.Variable(each.system[0].shape, symmetric=True)
    cost, matrices = _model(each, p, cp.Variable(), cp.bmat, cp.trace)
    posed = cp.Problem(cp.Minimize(0 if cost is None else cost), [m >> 0 for m in matrices])
    try:
        posed.solve(solver=Eigenbridge())
    except cp.SolverError:
        return "inaccurate", 0
    return posed.solver_stats.extra_stats["status"], _signed(each, posed.value)


def by_cvxpy(cases: Sequence[Case]) -> list[Answer]:
    return [_by_cvxpy(each) for each in cases]


def _by_octave(cases: Sequence[Case], form: str) -> list[Answer]:
    with tempfile.TemporaryDirectory() as folder:
        records = [(*each.system, each.sampled, each.question) for each in cases]
        fields = [(name, object) for name in ("A", "B", "C", "D", "sampled", "question")]
        scipy.io.savemat(Path(folder, "cases.mat"), {"cases": np.array(records, dtype=fields)})
        script = Path(__file__).with_name("claims_in_octave.m")
        subprocess.run(
            ["octave", "--no-gui", "--quiet", "--norc", script, folder, form], check=True
        )
        lines = Path(folder, "answers.txt").read_text().splitlines()
    return [(status, float(value)) for status, value in map(str.split, lines)]


# Each way in, with the questions that it can state.
WAYS: dict[str, tuple[Callable[[Sequence[Case]], list[Answer]], Callable[[Case], bool]]] = {
    "Python": (by_python, lambda each: True),
    "CVXPY": (by_cvxpy, lambda each: each.question != "strict"),
    "LMI Lab": (
        lambda cases: _by_octave(cases, "lmilab"),
        lambda each: "largest" not in each.question,
    ),
    "SeDuMi form": (
        lambda cases: _by_octave(cases, "sedumi"),
        lambda each: each.question != "strict",
    ),
}


def tally(way: str, count: int, first_seed: int = 0) -> tuple[list[str], list[str]]:
    """The false claims, and the cases that were left open, among so many."""
    solve, can_state = WAYS[way]
    cases = list(filter(can_state, map(case, range(first_seed, first_seed + 2 * count))))[:count]
    false, left_open = [], []
    for each, (status, value) in zip(cases, solve(cases), strict=True):
        if status not in FIRM:
            left_open.append(f"{each}: {each.truth}")
        elif not each.is_true(status, value):
            false.append(f"{each}: {each.truth} at {each.trace}, but {status} at {value}")
    return false, left_open


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, help="questions in all, shared among the ways in")
    parser.add_argument("--way", choices=list(WAYS), action="append")
    parser.add_argument("--list-open", action="store_true")
    arguments = parser.parse_args()
    ways = arguments.way or list(WAYS)
    count, failures = arguments.count // len(ways), 0
    for way in ways:
        false, left_open = tally(way, count, list(WAYS).index(way) * 100_000)
        print(
            f"{way}: {count} questions, {len(false)} false, {1 - len(left_open) / count:.1%} firm"
        )
        for line in false:
            print("  false:", line)
        for line in left_open if arguments.list_open else []:
            print("  open:", line)
        failures += len(false)
    return min(failures, 1)


if __name__ == "__main__":
    sys.exit(main())
