"""Starts and stops a private server."""

import os
import re
import secrets
import shutil
import subprocess
import sys
import threading
from collections import deque
from pathlib import Path

from ._errors import ServerError

JAR = "eigenbridge-server.jar"
_OLDEST_JAVA = 17
_START_SECONDS = 120
_ADVICE = f"install Java {_OLDEST_JAVA} or newer, or set EIGENBRIDGE_JAVA to its java program."
# The child gets no Ctrl-C from the terminal: that must stop a solve, not the server.
if sys.platform == "win32":
    _CREATION_FLAGS = subprocess.CREATE_NEW_PROCESS_GROUP
else:
    _CREATION_FLAGS = 0


class PrivateServer:
    """A server on loopback. It ends when its standard input closes, so it never outlives us."""

    def __init__(self) -> None:
        java, folder = find_java(), find_server()
        self.token = secrets.token_urlsafe(32)
        self.address = ""
        self._output: deque[str] = deque(maxlen=5)
        self._settled = threading.Event()
        try:
            self.process = subprocess.Popen(
                [java, "@jvm.options", "-jar", JAR, "serve", "--private"],
                cwd=folder,
                env={**java_environment(), "EIGENBRIDGE_TOKEN": self.token},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                # Buffered pipes have locks, which a fork could copy while they are held.
                bufsize=0,
                start_new_session=True,
                creationflags=_CREATION_FLAGS,
            )
        except OSError as error:
            raise ServerError(f"{java} cannot be run ({error.strerror}): {_ADVICE}") from None
        try:
            threading.Thread(target=self._read, name="eigenbridge-server", daemon=True).start()
            self._settled.wait(_START_SECONDS)
            if not self.address:
                raise self._start_failure(java)
        except BaseException:
            self.stop()
            raise

    @property
    def last_output(self) -> str:
        return " ".join(self._output.copy()) or "no output"

    def stop(self) -> None:
        self.release()
        self.process.kill()
        self.process.wait()

    def release(self) -> None:
        """Closes this process's end of the pipe that keeps the server alive."""
        if self.process.stdin:
            self.process.stdin.close()

    def _read(self) -> None:
        # Reads to the end, since a full pipe would block the server.
        assert self.process.stdout
        with self.process.stdout as lines:
            for raw in lines:
                line = raw.decode(errors="replace").strip()
                if match := re.fullmatch(r"listening on (127\.0\.0\.1:\d+)", line):
                    self.address = match[1]
                    self._settled.set()
                elif line and not line.startswith("at "):
                    self._output.append(line)
        self._settled.set()

    def _start_failure(self, java: str) -> ServerError:
        waited = "" if self._settled.is_set() else f" within {_START_SECONDS} s"
        # Asked only now, to keep a second JVM out of every good start.
        return unfit_java(java) or ServerError(
            f"The server did not start{waited} ({self.last_output}): check Java's options and "
            "memory, or reinstall eigenbridge."
        )


def java_environment() -> dict[str, str]:
    # With its default of eight arenas a core, glibc holds on to ever more freed memory.
    return {"MALLOC_ARENA_MAX": "2", **os.environ}


def find_java() -> str:
    if named := os.environ.get("EIGENBRIDGE_JAVA"):
        java = shutil.which(named) or shutil.which(os.path.join(named, "bin", "java"))
        if java is None:
            raise ServerError(f"EIGENBRIDGE_JAVA names {named}, which is no program: {_ADVICE}")
    else:
        home = os.environ.get("JAVA_HOME")
        java = (home and shutil.which(os.path.join(home, "bin", "java"))) or shutil.which("java")
        if java is None:
            raise ServerError(f"Java was not found: {_ADVICE}")
    return os.path.abspath(java)


def unfit_java(java: str) -> ServerError | None:
    version = _java_version(java)
    if version is None:
        return ServerError(f"{java} is not a working Java: {_ADVICE}")
    if version < _OLDEST_JAVA:
        return ServerError(f"{java} is Java {version}, which is too old: {_ADVICE}")
    return None


def _java_version(java: str) -> int | None:
    try:
        run = subprocess.run(
            [java, "-version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=30
        )
    except (OSError, subprocess.TimeoutExpired):
        return None
    match = re.search(rb'version "(?:1\.)?(\d+)', run.stderr + run.stdout)
    return int(match[1]) if match else None


def find_server() -> Path:
    package = Path(__file__).resolve().parent
    # A wheel carries the server. An editable install lies in clients/python/src of a checkout.
    checkout = package.parent.parent.parent.parent
    for folder in (package / "server", checkout / "server" / "service" / "target" / "server"):
        if (folder / JAR).is_file():
            return folder
    raise ServerError("The server is not built: run `make build` in the Eigenbridge checkout.")
