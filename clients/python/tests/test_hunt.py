"""No claim about a disguised problem is false, and giving up does not pass."""

import pytest

from hunt import ask
from hunting.questions import FAMILIES, family_of, question

SEEDS = range(30 * len(FAMILIES))
# The least share of firm answers.
FLOORS = {
    "stable Lyapunov": 0.8,
    "unstable Lyapunov": 0.8,
    "Riccati": 0.8,
    "bounded real": 0.8,
    "MPC near the origin": 0.35,
    "planted LP": 0.8,
    "planted SOCP": 0.8,
    "planted SDP": 0.8,
    "least squares": 0.8,
    "quadratic": 0.8,
    "stiff quadratic": 0.5,
    "norms": 0.8,
    "largest eigenvalue": 0.8,
    "log det": 0.8,
    "exponential cone": 0.8,
    "far minimum": 0.35,
}


@pytest.mark.parametrize("family", FAMILIES)
def test_no_claim_is_false_and_enough_are_firm(family):
    outcomes = [ask(question(seed)) for seed in SEEDS if family_of(seed) == family]
    assert [str(each) for each in outcomes if each.faults] == []
    left_open = [str(each) for each in outcomes if not each.is_firm]
    assert (len(outcomes) - len(left_open)) / len(outcomes) >= FLOORS[family], left_open
