"""The hunt's judge, on answers made by hand."""

from dataclasses import replace

import numpy as np
import pytest

import exact
from hunting.judge import faults
from hunting.model import INFEASIBLE, UNBOUNDED, Model, Rule, Unknown, optimal
from hunting.ways import Answer

# The least x with [[x, 2], [2, x]] >= 0, beside a loose bound.
MODEL = Model(
    "by hand",
    [Unknown((), 2.0)],
    lambda m, x: x,
    lambda m, x: [
        Rule("semidefinite", x * np.eye(2) + np.array([[0.0, 2], [2, 0]])),
        Rule("nonnegative", 1e20 - x, 1e20),
    ],
    optimal(2),
)
RIGHT = Answer("optimal", "", 2 + 1e-9, 2 - 1e-9, 1e-9, [np.array(2 + 1e-9)], [1e-9], True)
THROUGH_CVXPY = {"bound": None, "margins": (), "reports_bound": False}


def at(x):
    return {"objective": x, "point": [np.array(x)]}


def kinds(model=MODEL, **changes):
    return [fault.partition(":")[0] for fault in faults(model, replace(RIGHT, **changes))]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        ({"status": "infeasible"}, ["status"]),
        ({"status": "unbounded"}, ["status"]),
        ({**at(2.001), "error": 1e-3}, ["objective"]),
        ({"objective": np.nan}, ["objective"]),
        ({"point": [np.array(1.999)], "margins": [-1e-3]}, ["point"]),
        ({"point": None}, ["point"]),
        ({"error": 1e-10}, ["gap"]),
        ({"error": np.nan}, ["gap"]),
        ({"bound": None}, ["gap"]),
        ({"status": "inaccurate", **at(3.0), "error": 0.5}, []),
        ({"status": "inaccurate", **at(3.0), "error": 0.1}, ["gap"]),
        ({"status": "inaccurate", "bound": 2.001, "error": 1.0}, ["bound"]),
        ({"margins": [np.nan]}, []),
        ({"margins": [0.0]}, []),
        ({"margins": [-1e-20]}, ["margin"]),
        ({**at(2.0), "margins": [1e-20]}, ["margin"]),
        ({**at(2 - 1e-15), "margins": [0.0]}, ["margin"]),
        ({"status": "optimal_inaccurate", **THROUGH_CVXPY, **at(1.9999)}, []),
        ({"status": "optimal_inaccurate", **THROUGH_CVXPY, **at(2.1)}, ["objective"]),
        ({"status": "optimal_inaccurate", **THROUGH_CVXPY, **at(1.9)}, ["objective", "point"]),
    ],
)
def test_each_fault_is_named(changes, expected):
    assert kinds(**changes) == expected


def test_an_unbounded_problem_has_no_bound():
    assert kinds(replace(MODEL, truth=UNBOUNDED), status="inaccurate") == ["bound"]


def test_a_conflict_is_not_nearly_optimal():
    conflict = replace(
        MODEL, rules=lambda m, x: [Rule("nonnegative", s) for s in (x - 2, 1 - x)], truth=INFEASIBLE
    )
    assert kinds(conflict, status="optimal_inaccurate", **THROUGH_CVXPY) == ["point"]


def test_an_optimum_of_zero_needs_no_relative_gap():
    shifted = replace(MODEL, cost=lambda m, x: x - 2, truth=optimal(0))
    assert kinds(shifted, objective=1e-9, bound=-1e-9) == []


def test_a_huge_point_hides_no_violation():
    spread = np.array([[1.0, 1], [1, 1]])
    model = replace(MODEL, rules=lambda m, x: [Rule("semidefinite", x * spread - np.eye(2))])
    assert kinds(model, point=[np.array(1e20)], margins=()) == ["point"]


@pytest.mark.parametrize(
    ("matrix", "sign"),
    [
        ([[2, 1], [1, 1]], 1),
        ([[1, 1], [1, 1]], 0),
        ([[0, 0], [0, 1]], 0),
        ([[0, 1], [1, 1]], -1),
        ([[0, 0], [0, -1]], -1),
        ([[1, 1], [1, 1 - 2**-53]], -1),
    ],
)
def test_the_exact_sign_of_the_least_eigenvalue(matrix, sign):
    assert exact.least_eigenvalue_sign(exact.rational(np.array(matrix, float))) == sign
