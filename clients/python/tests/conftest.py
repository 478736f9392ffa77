import os
import signal
import socket
import sys
from pathlib import Path

import pytest

# The tests run on their own servers, and draw without a screen.
for name in ("EIGENBRIDGE_SERVER", "EIGENBRIDGE_TOKEN", "EIGENBRIDGE_TLS_CA"):
    os.environ.pop(name, None)
os.environ["MPLBACKEND"] = "agg"
# A background job inherits an ignored SIGINT, and would pass that on to the clients that it starts.
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.path.append(str(Path(__file__).resolve().parents[3] / "bench"))

from loopback import Server  # noqa: E402


@pytest.fixture(scope="session")
def shared():
    """A server without a token or TLS."""
    with Server("--max-message-size", "4M") as server:
        yield server


@pytest.fixture
def nobody():
    """An address that is ours, and where nothing listens."""
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{closed.getsockname()[1]}"
