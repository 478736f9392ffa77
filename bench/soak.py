"""Tries shared servers under load, kills and hostile input, on loopback. Needs Linux and a JDK.

It starts its own servers, prints a Markdown table, and exits with 1 if any row fails.
"""

from __future__ import annotations

import argparse
import os
import signal
import sys
import traceback
from collections.abc import Callable, Iterator

import soak_kills
import soak_load
import soak_refusals
from soak_report import Row


class Overdue(BaseException):
    """Not an Exception, so that no part takes it for the failure of one solve."""


def overdue(*_: object) -> None:
    raise Overdue("it ran past --minutes")


def main() -> int:
    parts: dict[str, Callable[[], Iterator[Row]]] = {
        "load": lambda: soak_load.load(given.clients, given.solves, given.warm_up, given.seed),
        "kills": lambda: soak_kills.kills(given.kills, given.seed),
        "sweep": lambda: soak_kills.sweep(given.sweep, given.seed),
        "access": lambda: soak_refusals.access(given.seed),
        "oversize": lambda: soak_refusals.oversize(given.seed),
    }
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts), help="the parts")
    for flag, default, meaning in [
        ("--clients", 32, "clients at once, each with its own connection"),
        ("--solves", 5000, "mixed solves among them"),
        ("--warm-up", 2500, "further solves before the first reading of threads and memory"),
        ("--kills", 20, "kills of a server with a data folder"),
        ("--sweep", 1000, "problems in the sweep"),
        ("--minutes", 20, "the time after which a part fails"),
        ("--seed", 1, "of the problems and the disturbances"),
    ]:
        parser.add_argument(flag, type=int, default=default, help=meaning)
    given = parser.parse_args()
    for name in ("EIGENBRIDGE_SERVER", "EIGENBRIDGE_TOKEN", "EIGENBRIDGE_TLS_CA"):
        os.environ.pop(name, None)
    signal.signal(signal.SIGALRM, overdue)
    # Unwinding stops the servers.
    signal.signal(signal.SIGTERM, signal.default_int_handler)

    print("| Check | Figures | Verdict |\n|---|---|---|", flush=True)
    passed = True
    for name in given.only:
        signal.alarm(60 * given.minutes)
        try:
            for row in parts[name]():
                print(row, flush=True)
                passed &= row.passed
        except (Exception, Overdue) as error:
            traceback.print_exc()
            print(Row(f"The {name} part", f"broke off: {error!r}", False), flush=True)
            passed = False
        signal.alarm(0)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
