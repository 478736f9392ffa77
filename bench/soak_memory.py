"""A server's threads, files and memory, read from /proc, jcmd and its metrics."""

from __future__ import annotations

import http.client
import re
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from loopback import Server
from soak_report import Row

# The server keeps a spare thread for 20 s.
IDLE_SECONDS = 25
# The unit, and the growth that still counts as level.
ALLOWANCES = {
    "Threads": ("", 8),
    "Open files and sockets": ("", 4),
    "Heap after a full GC": (" MiB", 8),
    "Direct buffers": (" MiB", 8),
    "Native memory: resident, less the heap": (" MiB", 64),
}


def measure(server: Server) -> list[float]:
    """In the order of ALLOWANCES, once the server has been idle for a while."""
    time.sleep(IDLE_SECONDS)
    process = Path("/proc", str(server.process.pid))
    _jcmd(process, "GC.run")
    generations = re.findall(
        r"(?:PSYoungGen|ParOldGen) .*used (\d+)K \[0x(\w+), 0x\w+, 0x(\w+)\)",
        _jcmd(process, "GC.heap_info"),
    )
    if len(generations) != 2:
        raise RuntimeError("jcmd does not show the two generations of the parallel collector")
    heap = [range(int(start, 16), int(end, 16)) for _, start, end in generations]
    mappings = re.findall(
        r"^(\w+)-\w+ .*?^Rss: +(\d+)", (process / "smaps").read_text(), re.M | re.S
    )
    native = sum(
        int(size) for at, size in mappings if all(int(at, 16) not in part for part in heap)
    )
    return [
        len(list((process / "task").iterdir())),
        len(list((process / "fd").iterdir())),
        sum(int(used) for used, _, _ in generations) / 2**10,
        _direct_bytes(server) / 2**20,
        native / 2**10,
    ]


def compare(warm: list[float], end: list[float]) -> Iterator[Row]:
    for (name, (unit, allowance)), first, last in zip(ALLOWANCES.items(), warm, end, strict=True):
        figures = f"{first:.0f}{unit} warm, {last:.0f}{unit} at the end; may grow by {allowance}"
        yield Row(name, figures, last - first <= allowance)


def _jcmd(process: Path, command: str) -> str:
    jcmd = (process / "exe").resolve().with_name("jcmd")
    return subprocess.check_output([jcmd, process.name, command], text=True, timeout=120)


def _direct_bytes(server: Server) -> float:
    connection = http.client.HTTPConnection(server.metrics_address, timeout=60)
    try:
        connection.request("GET", "/metrics")
        metrics = connection.getresponse().read().decode()
    finally:
        connection.close()
    match = re.search(r'^jvm_buffer_pool_used_bytes\{pool="direct",?\} (\S+)', metrics, re.M)
    if match is None:
        raise RuntimeError("the server's metrics lack jvm_buffer_pool_used_bytes")
    return float(match[1])
