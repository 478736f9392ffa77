"""Many clients at once, who cancel and lose their connections at random."""

from __future__ import annotations

import contextlib
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

import eigenbridge as eb
import soak_cases
from loopback import Link, Server
from soak_cases import Case
from soak_memory import compare, measure
from soak_report import Row, without_faults

CANCELLED_SHARE = DISCONNECTED_SHARE = 0.1
# Few enough for the warm-up to fill the store, so that its growth is not taken for a leak.
KEPT_JOBS = 100


class Client:
    """One user, on a TCP connection of their own."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self.counts: Counter[str] = Counter()
        self.faults: list[str] = []

    def run(self, seeds: Iterator[tuple[int, int]]) -> None:
        for seed in seeds:
            self._rng = np.random.default_rng(seed)
            try:
                fault = self._solve_one()
            except Exception as error:
                fault = repr(error)
            self.counts["solves"] += 1
            if fault:
                self.faults.append(f"seed {seed}: {fault}")

    def _solve_one(self) -> str:
        rng = self._rng
        mode = rng.choice(["unary", "streamed", "detached", "callbacks"], p=[0.3, 0.3, 0.35, 0.05])
        case = soak_cases.with_callbacks(rng) if mode == "callbacks" else soak_cases.mixed(rng)
        chance = rng.random()
        self._cancels = mode != "unary" and chance < CANCELLED_SHARE
        self._disconnects = chance > 1 - DISCONNECTED_SHARE
        if self._cancels and mode != "callbacks" and rng.random() < 0.7:
            case = soak_cases.endless(rng)
        if self._disconnects and mode == "streamed":
            self._abandon(soak_cases.endless(rng))
        self._moment = int(rng.integers(4))
        self._seen: list[int] = []
        self.counts[str(mode)] += 1
        before = self._link.connections
        result = self._detached(case) if mode == "detached" else self._attached(case, str(mode))
        if self._disconnects:
            # This also takes the blow if the cut came after the answer.
            eb.jobs(server=self._link.address)
            self.counts["disconnects"] += self._link.connections > before
        self.counts["cancelled"] += result.status == "cancelled"
        # A reader that is thousands of iterates behind is allowed to miss some.
        if case.name != "endless" and self._seen != list(range(len(self._seen))):
            return f"{case.name}: a gap or repeat among the {mode} iterates {self._seen}"
        if self._seen and not self._cancels and self._seen[-1] != result.iterations:
            return f"{case.name}: the {mode} iterates end at {self._seen[-1]} in {result!r}"
        return case.fault(result, self._cancels)

    def _abandon(self, case: Case) -> None:
        """Vanishes from a running solve, which only the server can then stop."""
        server = self._link.address
        try:
            eb.solve(
                case.problem, server=server, on_iterate=lambda _: self._link.cut(), **case.options
            )
        except eb.ServerError as error:
            if "cannot be reached" not in str(error):
                raise
            self.counts["abandoned"] += 1
        eb.jobs(server=server)

    def _attached(self, case: Case, mode: str) -> eb.Result:
        options: dict[str, Any] = {**case.options, "server": self._link.address}
        if mode != "unary":
            options["on_iterate"] = self._on_iterate
        if self._disconnects:
            cut = threading.Timer(self._rng.uniform(0, 0.05), self._link.cut)
            cut.start()
            try:
                return eb.solve(case.problem, **options)
            except eb.ServerError as error:
                if "cannot be reached" not in str(error):
                    raise
                self._seen, self._moment = [], -1
            finally:
                cut.join()
            eb.jobs(server=self._link.address)
        return eb.solve(case.problem, **options)

    def _detached(self, case: Case) -> eb.Result:
        job = eb.submit(case.problem, name=case.name, server=self._link.address, **case.options)
        if self._cancels and self._rng.random() < 0.5:
            job.cancel()
        result = job.result(on_iterate=self._on_iterate)
        if not self._disconnects and self._rng.random() < 0.5:
            self._delete(job)
        return result

    def _delete(self, job: eb.Job) -> None:
        try:
            job.delete()
        except eb.ServerError as error:
            # While a long log is read, enough newer jobs can end for the server to drop this one.
            if "no job" not in str(error):
                raise
            self.counts["expired"] += 1

    def _on_iterate(self, iterate: eb.Iterate) -> bool:
        self._seen.append(iterate.iteration)
        if iterate.iteration == self._moment and self._disconnects:
            self._link.cut()
        return iterate.iteration >= self._moment and self._cancels


def load(clients: int, solves: int, warm_up: int, seed: int) -> Iterator[Row]:
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(
            "--data-dir", folder, "--keep-jobs", str(KEPT_JOBS), "--metrics", "127.0.0.1:0"
        ) as server,
    ):
        seeds = [(seed, k) for k in range(warm_up + solves)]
        _, faults, _ = _crowd(server, clients, seeds[solves:])
        warm = measure(server)
        start = time.monotonic()
        counts, more, connected = _crowd(server, clients, seeds[:solves])
        seconds = time.monotonic() - start
        modes = ("unary", "streamed", "detached", "callbacks")
        yield without_faults(
            "Mixed solves",
            f"{counts['solves']} from {connected} clients in {seconds:.0f} s, after {warm_up} to "
            f"warm up: {', '.join(f'{counts[mode]} {mode}' for mode in modes)}",
            faults + more,
        )
        yield Row(
            "Disturbances",
            f"{counts['cancelled']} solves ended by a cancellation; {counts['disconnects']} "
            f"connections cut, and {counts['abandoned']} more that left an endless solve behind; "
            f"{counts['expired']} jobs expired after their results were read",
            min(counts["cancelled"], counts["disconnects"], counts["abandoned"]) > 0,
        )
        left = _unfinished(server)
        yield Row("Jobs left running", str(left), left == 0)
        yield from compare(warm, measure(server))


def _crowd(
    server: Server, count: int, seeds: list[tuple[int, int]]
) -> tuple[Counter[str], list[str], int]:
    """The counts and faults of all clients, and how many of them connected."""
    with contextlib.ExitStack() as stack:
        links = [stack.enter_context(Link(server.port)) for _ in range(count)]
        clients, shared = [Client(link) for link in links], iter(seeds)
        threads = [
            threading.Thread(target=each.run, args=[shared], daemon=True) for each in clients
        ]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    counts = sum((each.counts for each in clients), Counter[str]())
    faults = [fault for each in clients for fault in each.faults]
    return counts, faults, sum(link.connections > 0 for link in links)


def _unfinished(server: Server) -> int:
    """How many jobs still run or wait, once those of lost callers have had time to stop."""
    for _ in range(50):
        left = 0
        for job in eb.jobs(server=server.address):
            with contextlib.suppress(eb.ServerError):
                left += job.info().state in ("queued", "running")
        if not left:
            break
        time.sleep(0.2)
    return left
