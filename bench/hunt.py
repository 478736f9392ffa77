"""Hunts for false claims about disguised problems whose truth is known: hunt.py 10000.

Even seeds go to our Python client, and odd ones through CVXPY. The server is that of the Python
which runs this, so another checkout's .venv/bin/python aims the hunt at that checkout.
"""

from __future__ import annotations

import argparse
import itertools
import sys
import time
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from claim_cases import FIRM
from hunting.judge import faults
from hunting.questions import DISGUISE_NAMES, FAMILIES, Question, family_of, question
from hunting.ways import WAYS, Answer


@dataclass(frozen=True)
class Outcome:
    question: Question
    way: str
    answer: Answer
    faults: Sequence[str]
    seconds: float

    @property
    def groups(self) -> list[str]:
        return [self.way, self.question.family, *self.question.disguises]

    @property
    def is_firm(self) -> bool:
        return self.answer.status in FIRM

    def __str__(self) -> str:
        answer = self.answer
        error = "" if answer.error is None else f", error {answer.error:.1e}"
        said = f"{self.question.model.truth.status}, said {answer.status}{error}: {answer.message}"
        return f"{self.way}, {self.question}: {'; '.join(self.faults) or said}"


def ask(each: Question, way: str | None = None, **options: Any) -> Outcome:
    way, start = way or each.way, time.perf_counter()
    answer = WAYS[way](each.model, **options)
    seconds = time.perf_counter() - start
    return Outcome(each, way, answer, list(faults(each.model, answer)), seconds)


def _print_table(title: str, groups: Iterable[str], outcomes: Sequence[Outcome]) -> None:
    print(f"\n| {title:22} | count | false |   firm | seconds |\n|---|--:|--:|--:|--:|")
    for group in groups:
        if own := [each for each in outcomes if group in each.groups]:
            false = sum(bool(each.faults) for each in own)
            firm = sum(each.is_firm for each in own) / len(own)
            seconds = sum(each.seconds for each in own)
            print(f"| {group:22} | {len(own):5} | {false:5} | {firm:6.1%} | {seconds:7.1f} |")


def _print_summary(outcomes: Sequence[Outcome]) -> None:
    _print_table("family", FAMILIES, outcomes)
    _print_table("disguise", DISGUISE_NAMES, outcomes)
    _print_table("way", WAYS, outcomes)
    kinds = Counter(fault.partition(":")[0] for each in outcomes for fault in each.faults)
    false = sum(bool(each.faults) for each in outcomes)
    print(f"\n{len(outcomes)} questions, {false} false", dict(kinds.most_common()) or "")


def _explain(each: Question, way: str | None, time_limit: float) -> Outcome:
    outcome = ask(each, way, time_limit=time_limit, verbose=True)
    print(outcome, each.model.truth, sep="\n")
    print("The cost is maximised with its sign turned.\n" * each.model.maximised, end="")
    for name, value in vars(outcome.answer).items():
        print(f"{name}: {value}")
    return outcome


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=1000, help="questions in all")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seed", type=int, help="ask only this question, verbosely")
    parser.add_argument("--way", choices=list(WAYS), help="ask every question in this way")
    parser.add_argument("--family", choices=list(FAMILIES), action="append")
    parser.add_argument("--disguise", choices=DISGUISE_NAMES, action="append")
    parser.add_argument("--time-limit", type=float, default=2, help="seconds for each solve")
    parser.add_argument("--only-false", action="store_true", help="do not list open questions")
    return parser.parse_args()


def _chosen(arguments: argparse.Namespace) -> Iterable[Question]:
    families = [
        name
        for name in arguments.family or FAMILIES
        if FAMILIES[name].native or arguments.way != "Python"
    ]
    disguises = set(arguments.disguise or DISGUISE_NAMES)
    if not any(disguises.difference(FAMILIES[name].spurns) for name in families):
        sys.exit("No question has that family, disguise and way.")
    seeds = (seed for seed in itertools.count(arguments.first_seed) if family_of(seed) in families)
    wanted = (each for each in map(question, seeds) if disguises.intersection(each.disguises))
    return itertools.islice(wanted, arguments.count)


def main() -> int:
    arguments = _arguments()
    if arguments.seed is not None:
        return bool(_explain(question(arguments.seed), arguments.way, arguments.time_limit).faults)
    outcomes = []
    for each in _chosen(arguments):
        outcome = ask(each, arguments.way, time_limit=arguments.time_limit)
        outcomes.append(outcome)
        if outcome.faults or not (arguments.only_false or outcome.is_firm):
            print("false:" if outcome.faults else "open:", outcome, flush=True)
    _print_summary(outcomes)
    return any(each.faults for each in outcomes)


if __name__ == "__main__":
    sys.exit(main())
