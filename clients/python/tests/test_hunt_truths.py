"""What the hunt holds to be true, checked without our server."""

import cvxpy as cp
import numpy as np

from claim_cases import ALLOWED, FIRM
from hunting.dialects import CVXPY, EXACT, numbers, rounded
from hunting.dice import Dice
from hunting.disguises import elastic_constraints, offset_unknowns
from hunting.judge import ROUNDED_DATA, allowance, in_units
from hunting.model import Model, Rule, Unknown, optimal
from hunting.questions import DISGUISE_NAMES, FAMILIES, question
from hunting.ways import by_cvxpy

SEEDS = range(480)
# Clarabel can solve the questions at this severity. Their loose bounds are then the tightest, and
# their prices the lowest, so those are most likely to move the truth.
MILD = 0.1
TIGHT = {"tol_gap_abs": 1e-10, "tol_gap_rel": 1e-10, "tol_feas": 1e-10}


def agrees(truth, answer):
    status = answer.status.removesuffix("_inaccurate")
    if status == "optimal" and truth.status == "unbounded":
        # A log det falls along no straight ray, so Clarabel only runs far off.
        return max(abs(each).max() for each in answer.point) > 1e5
    if status == truth.status == "optimal":
        off = abs(answer.objective - truth.optimum)
        return off <= ALLOWED * max(truth.unit, abs(truth.optimum))
    return status == truth.status


def test_another_solver_confirms_the_truth_of_every_family_and_disguise():
    confirmed = []
    for each in (question(seed, MILD) for seed in SEEDS):
        answer = by_cvxpy(each.model, "CLARABEL", **TIGHT)
        if agrees(each.model.truth, answer):
            confirmed.append(each)
        else:
            assert answer.status not in FIRM, f"{each}: {each.model.truth}, but {answer}"
    assert len(confirmed) >= 0.95 * len(SEEDS)
    assert {each.family for each in confirmed} == set(FAMILIES)
    assert {name for each in confirmed for name in each.disguises} == set(DISGUISE_NAMES)


def rounded_constants(model):
    """The affine parts whose constant, as a client forms it in double, is not the true one."""
    variables = [cp.Variable(each.shape, symmetric=each.symmetric) for each in model.unknowns]
    for variable in variables:
        variable.value = np.zeros(variable.shape)
    origin = [numbers(variable.value) for variable in variables]
    rules = zip(model.rules(CVXPY, *variables), model.rules(EXACT, *origin), strict=True)
    for k, (formed, true) in enumerate(rules):
        if formed.slack.is_affine():
            off = in_units(true, numbers(formed.slack.value) - true.slack)
            if abs(off).max() > ROUNDED_DATA:
                yield f"constraint {k + 1}"
    if model.truth.status == "optimal" and (cost := model.cost(CVXPY, *variables)).is_affine():
        off = rounded(numbers(cost.value) - model.cost(EXACT, *origin))
        if abs(off) > allowance(model.truth, ALLOWED / 100):
            yield "cost"


def test_no_disguise_at_full_severity_rounds_the_truth_away():
    for each in map(question, SEEDS):
        assert list(rounded_constants(each.model)) == [], str(each)


def test_an_offset_beside_a_high_price_rounds_nothing():
    for seed in range(20):
        dice = Dice(seed)
        base = Model(
            "a floor",
            [Unknown((), 1.0)],
            lambda m, x: x,
            lambda m, x: [Rule("nonnegative", x - 1)],
            optimal(1),
        )
        model = offset_unknowns(elastic_constraints(base, dice), dice)
        assert list(rounded_constants(model)) == []


def test_a_seed_always_stands_for_the_same_question():
    for seed in range(2 * len(FAMILIES)):
        one, other = question(seed), question(seed)
        assert (str(one), one.model.truth) == (str(other), other.model.truth)
