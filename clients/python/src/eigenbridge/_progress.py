"""How far a sweep has come, on standard error."""

import sys
import time

from ._errors import printable

_SECONDS_BETWEEN_REDRAWS = 0.2
_SECONDS_BETWEEN_LINES = 10.0


class Progress:
    """One line that is redrawn on a terminal or in a notebook, and a line now and then in a log."""

    def __init__(self, total: int | None, shown: bool) -> None:
        self._total = total
        self._stream = sys.stderr if shown else None
        self._redraws = bool(self._stream and (self._stream.isatty() or "ipykernel" in sys.modules))
        self._done = self._failed = 0
        self._start = self._latest = time.monotonic()

    def note(self, text: str) -> None:
        self._write(printable(text) + "\n")

    def count(self, failed: bool) -> None:
        self._done += 1
        self._failed += failed
        self.tick()

    def tick(self) -> None:
        interval = _SECONDS_BETWEEN_REDRAWS if self._redraws else _SECONDS_BETWEEN_LINES
        if time.monotonic() - self._latest >= interval:
            self._show("" if self._redraws else "\n")

    def finish(self) -> None:
        self._show("\n")

    def _show(self, end: str) -> None:
        self._latest = time.monotonic()
        start = "\r" if self._redraws else ""
        total = "" if self._total is None else f"/{self._total}"
        seconds = self._latest - self._start
        self._write(f"{start}{self._done}{total} done, {self._failed} failed, {seconds:.0f} s{end}")

    def _write(self, text: str) -> None:
        if self._stream:
            self._stream.write(text)
            self._stream.flush()
