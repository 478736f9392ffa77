"""Servers killed at work: one with a data folder, and one of a sweep's two."""

from __future__ import annotations

import tempfile
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np

import eigenbridge as eb
import soak_cases
from loopback import Link, Server
from soak_cases import Case
from soak_report import Row, without_faults

SUBMITTERS = 3
WAIT_SECONDS = 300


@dataclass
class Accepted:
    job: eb.Job
    case: Case
    # The result, if it was fetched before the last kill.
    early: eb.Result | None = None


def kills(count: int, seed: int) -> Iterator[Row]:
    rng = np.random.default_rng(seed)
    accepted: list[Accepted] = []
    faults: list[str] = []
    moments: list[datetime] = []
    stop = threading.Event()
    with (
        tempfile.TemporaryDirectory() as folder,
        Server("--data-dir", folder, "--keep-jobs", "1000000") as server,
    ):
        threads = [
            threading.Thread(
                target=_submit,
                args=[server.address, (seed, k), stop, accepted, faults],
                daemon=True,
            )
            for k in range(SUBMITTERS)
        ]
        try:
            for thread in threads:
                thread.start()
            for kill in range(count):
                # Every fifth kill falls in the start-up, where the server reads its jobs back.
                if kill % 5 != 4:
                    _wait_for_one_more(accepted)
                time.sleep(rng.uniform(0, 1.5))
                server.kill()
                moments.append(datetime.now(UTC))
                server.start()
            _wait_for_one_more(accepted)
        finally:
            stop.set()
        for thread in threads:
            thread.join()

        interrupted = 0
        for each in accepted:
            try:
                if fault := _fault(each):
                    faults.append(f"job {each.job.id}: {fault}")
                info = each.job.info()
                assert info.submitted
                assert info.ended
                interrupted += any(info.submitted < moment < info.ended for moment in moments)
            except (eb.ServerError, eb.InvalidProblem, TimeoutError) as error:
                faults.append(f"job {each.job.id}: {error}")
    early = sum(each.early is not None for each in accepted)
    yield without_faults(
        "Kills",
        f"{count} kills; {len(accepted)} jobs accepted, {interrupted} unfinished at a kill, "
        f"{early} fetched both before and after",
        faults,
    )


def _submit(
    server: str,
    seed: tuple[int, int],
    stop: threading.Event,
    accepted: list[Accepted],
    faults: list[str],
) -> None:
    rng = np.random.default_rng(seed)
    while not stop.wait(rng.uniform(0, 0.2)):
        case = soak_cases.mixed(rng)
        try:
            entry = Accepted(eb.submit(case.problem, server=server, **case.options), case)
            accepted.append(entry)
            if rng.random() < 0.3:
                entry.early = entry.job.result(timeout=0.3)
        except TimeoutError:
            pass
        except Exception as error:
            if "cannot be reached" not in str(error):
                faults.append(f"{case.name}: {error!r}")


def _wait_for_one_more(accepted: list[Accepted]) -> None:
    before, deadline = len(accepted), time.monotonic() + WAIT_SECONDS
    while len(accepted) == before:
        if time.monotonic() > deadline:
            raise TimeoutError("the server accepts no job after its restart")
        time.sleep(0.01)


def _fault(accepted: Accepted) -> str:
    result, early = accepted.job.result(WAIT_SECONDS), accepted.early
    # A job that ran again would not take the same time to the nanosecond.
    if early and not (early.seconds == result.seconds and np.array_equal(early.x, result.x)):
        return f"{early!r} was delivered, and then replaced by {result!r}"
    return accepted.case.fault(result)


def sweep(count: int, seed: int) -> Iterator[Row]:
    rng = np.random.default_rng(seed)
    cases = [soak_cases.default_options(rng) for _ in range(count)]
    share = 0.0

    def problems() -> Iterator[eb.Problem]:
        nonlocal share
        for position, case in enumerate(cases):
            if position == count // 2:
                share = to_doomed.bytes_sent / (to_doomed.bytes_sent + to_survivor.bytes_sent)
                doomed.kill()
            yield case.problem

    with (
        Server() as doomed,
        Server() as survivor,
        Link(doomed.port) as to_doomed,
        Link(survivor.port) as to_survivor,
    ):
        start = time.monotonic()
        servers = [to_doomed.address, to_survivor.address]
        results = eb.solve_many(problems(), servers=servers, progress=False)
        seconds = time.monotonic() - start
    faults = [case.fault(result) for case, result in zip(cases, results, strict=True)]
    if share < 0.1:
        faults.append("the server that was killed had taken no real part")
    yield without_faults(
        "Sweep over two servers",
        f"{count} problems in {seconds:.0f} s; one server killed at problem {count // 2}, "
        f"having taken {share:.0%} of the bytes",
        [fault for fault in faults if fault],
    )
