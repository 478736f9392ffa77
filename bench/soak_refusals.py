"""Calls and files that a server must refuse, after which it must still solve."""

from __future__ import annotations

import gzip
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import eigenbridge as eb
import soak_cases
from loopback import LAUNCHER, Authority, Server, environment
from soak_report import Row

TOKEN = "token-of-the-soak-run"
SMALL_HEAP = "-Xmx128m"
AT_ONCE_SECONDS = 5
BOMB_GIB = 16


def access(seed: int) -> Iterator[Row]:
    case = soak_cases.lyapunov(np.random.default_rng(seed), 4)
    with tempfile.TemporaryDirectory() as folder:
        authority = Authority(Path(folder, "authority"))
        right = {"EIGENBRIDGE_TOKEN": TOKEN, "EIGENBRIDGE_TLS_CA": str(authority.certificate)}
        with Server(*authority.flags("IP:127.0.0.1"), token=TOKEN) as server:
            for check, change, cause in [
                ("A wrong token", {"EIGENBRIDGE_TOKEN": TOKEN[:-1]}, "refused access"),
                ("A missing token", {"EIGENBRIDGE_TOKEN": ""}, "refused access"),
                ("Plaintext to a TLS server", {"EIGENBRIDGE_TLS_CA": ""}, "may need TLS"),
            ]:
                with environment(**right | change):
                    yield _refusal(check, case.problem, server, cause)
            with environment(**right):
                fault = case.fault(eb.solve(case.problem, server=server.address))
            if TOKEN[:-1] in server.log:
                fault = "the token is in the log"
    yield Row("The right token over TLS", fault or "solved; no token in the log", not fault)


def oversize(seed: int) -> Iterator[Row]:
    case = soak_cases.lyapunov(np.random.default_rng(seed), 4)
    blanks = gzip.compress(b" " * 2**24)
    files = [
        ("Order 2,000,000,000", "order.dat-s", b"1\n1\n2000000000\n1\n1 1 1 1 1\n"),
        (
            f"A gzip bomb of {BOMB_GIB} GiB",
            "bomb.dat-s.gz",
            gzip.compress(b"1\n1\n2\n1\n") + blanks * (BOMB_GIB * 2**30 // 2**24),
        ),
    ]
    with tempfile.TemporaryDirectory() as folder, Server(java=SMALL_HEAP) as server:
        for check, name, content in files:
            file = Path(folder, name)
            file.write_bytes(content)
            yield _refusal(f"{check}, with {SMALL_HEAP}", eb.read(file), server, "--max-")
            with environment(JDK_JAVA_OPTIONS=SMALL_HEAP):
                shell = subprocess.run([LAUNCHER, "solve", file], capture_output=True, timeout=120)
            refused = shell.returncode == 2 and b"--max-" in shell.stderr
            yield Row("The same in the shell", f"exit code {shell.returncode}", refused)
        fault = case.fault(eb.solve(case.problem, server=server.address))
        if "OutOfMemoryError" in server.log:
            fault = "it ran out of memory"
    yield Row("That server afterwards", fault or "solves", not fault)


def _refusal(check: str, problem: eb.Problem, server: Server, cause: str) -> Row:
    address, start = server.address, time.monotonic()
    try:
        return Row(check, f"accepted: {eb.solve(problem, server=address)!r}", False)
    except (eb.ServerError, eb.InvalidProblem) as error:
        seconds = time.monotonic() - start
        if cause not in str(error):
            return Row(check, f"refused for another cause: {error}", False)
        flag = str(error)[str(error).index(cause) :].split()[0].rstrip(".,;:)")
        named = f", naming `{flag}`" if cause.startswith("--") else ""
        return Row(check, f"refused in {seconds:.2f} s{named}", seconds <= AT_ONCE_SECONDS)
