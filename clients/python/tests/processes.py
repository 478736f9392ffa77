"""Clients in processes of their own."""

import contextlib
import os
import subprocess
import sys
import time
from pathlib import Path

PRELUDE = """
import os, sys, eigenbridge as eb
from eigenbridge._connection import connect
from models import *
"""


@contextlib.contextmanager
def client(script, **environment):
    """A Python process in a process group of its own, as a terminal would start it."""
    with subprocess.Popen(
        [sys.executable, "-u", "-c", PRELUDE + script],
        cwd=Path(__file__).parent,
        env={**os.environ, **environment},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def output_of(script, **environment):
    with client(script, **environment) as process:
        output = process.communicate(timeout=120)[0]
        assert process.returncode == 0
        return output.split()


def ends(pid):
    for _ in range(400):
        state = Path(f"/proc/{pid}/stat")
        try:
            os.kill(pid, 0)
            # A container may have no init that reaps orphans.
            if state.exists() and state.read_text().rpartition(")")[2].split()[0] == "Z":
                return True
        except (ProcessLookupError, FileNotFoundError):
            return True
        time.sleep(0.05)
    return False
