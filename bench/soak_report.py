"""The rows of the soak run's table."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import NamedTuple

_FAULTS_SHOWN = 10


class Row(NamedTuple):
    check: str
    figures: str
    passed: bool

    def __str__(self) -> str:
        figures = " ".join(self.figures.replace("|", "\\|").split())
        return f"| {self.check} | {figures} | {'pass' if self.passed else 'FAIL'} |"


def without_faults(check: str, figures: str, faults: Sequence[str]) -> Row:
    """Passes if there are none, and otherwise shows the first on standard error."""
    for fault in faults[:_FAULTS_SHOWN]:
        print(f"{check}: {fault}", file=sys.stderr)
    return Row(check, f"{figures}; {len(faults)} wrong or lost", not faults)
