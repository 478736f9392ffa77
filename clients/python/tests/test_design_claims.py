"""Bounds of designs against loops from elsewhere, and norms against exact arithmetic."""

import control
import numpy as np
import pytest

import eigenbridge as eb
from design_cases import PLANTS, SYSTEMS, disguised
from design_claims import hunt
from system_truth import Truth


@pytest.mark.parametrize(
    ("family", "count", "firm_share"),
    [
        ("textbook", 20, 0.9),
        ("unstable", 12, 0.9),
        ("multivariable", 6, 0.8),
        ("structure", 6, 0.8),
        ("dense", 12, 0.7),
        ("singular", 6, 0.5),
    ],
)
def test_no_claim_about_a_design_is_false(family, count, firm_share):
    tally = hunt(PLANTS[family], range(count))
    assert tally.false == []
    assert tally.rivals >= count / 2
    assert len(tally.left_open) <= (1 - firm_share) * count, tally.left_open


@pytest.mark.parametrize(
    ("family", "firm_share"),
    [
        ("sharp", 0.9),
        ("slow", 0.9),
        ("flat", 0.8),
        ("physical", 0.8),
        ("filters", 0.8),
        ("sampled", 0.9),
    ],
)
def test_no_claim_about_a_norm_is_false(family, firm_share):
    tally = hunt(SYSTEMS[family], range(30))
    assert tally.false == []
    assert len(tally.left_open) <= (1 - firm_share) * tally.count, tally.left_open


def test_a_plant_in_a_badly_conditioned_basis_keeps_its_best_controller():
    random = np.random.default_rng(1039)
    case, disguises = disguised(random, PLANTS["textbook"](random))
    assert disguises == ["other_basis"]
    # SLICOT's controller for the plant in its own basis reaches 0.46807.
    assert eb.control.hinf_synthesis(case.system, 1, 1).norm <= 1.006 * 0.46807


def test_the_truth_knows_closed_forms():
    one = np.eye(1)
    resonance = np.array([[0, 1], [-1, -0.2]]), np.eye(2, 1, -1), np.eye(1, 2), 0 * one
    assert Truth.of(resonance, False).norm() == pytest.approx(1 / (0.2 * np.sqrt(0.99)), rel=1e-9)
    assert Truth.of((-0.5 * one, one, one, 0 * one), True).norm() == 2
    # The loop of 1 / (s - 1) with the controller k / (s + 3) is stable for k < -3.
    plant = one, np.ones((1, 2)), np.ones((2, 1)), np.zeros((2, 2))
    loops = [Truth.of_loop(plant, (-3 * one, one, k * one, 0 * one), False) for k in (-3, -4)]
    assert [loop.is_stable() for loop in loops] == [False, True]
    assert loops[1].gain(0) == 3
    for seed in range(40):
        a = np.random.default_rng(seed).normal(size=(5, 5)) / 2.5
        for discrete, matrix in ((True, a), (False, a - 0.7 * np.eye(5))):
            poles = np.linalg.eigvals(matrix)
            stable = abs(poles).max() < 1 if discrete else poles.real.max() < 0
            assert Truth.of((matrix, a, a, a), discrete).is_stable() == stable


@pytest.mark.filterwarnings("ignore:connect")
def test_textbook_mixed_sensitivity_meets_the_optimum_of_slicot():
    s = control.tf("s")
    process = 200 / ((10 * s + 1) * (0.05 * s + 1) ** 2)
    plant = control.augw(process, (s / 1.5 + 10) / (s + 1e-3), control.tf(1, 1))
    r = eb.control.hinf_synthesis(plant, 1, 1)
    assert r.bound == pytest.approx(1.365925, rel=1e-5)
    assert r.norm <= 1.005 * r.bound
