"""The calls of a sweep, which wait for room and can all be cancelled."""

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import TypeVar

import grpc

from ._connection import Connection
from ._errors import NoRoom
from .v1 import result_pb2
from .v1 import service_pb2 as pb

T = TypeVar("T")

_LONGEST_PAUSE_SECONDS = 4.0


class Calls:
    def __init__(self) -> None:
        self._stopped = threading.Event()
        self._in_flight: set[grpc.Future[pb.SolveAtOnceResponse]] = set()

    def __reduce__(self) -> tuple[type["Calls"], tuple[()]]:
        # A worker in another process has calls of its own, which only its executor can stop.
        return Calls, ()

    def solve(self, connection: Connection, request: pb.SolveAtOnceRequest) -> result_pb2.Result:
        call = connection.stub.SolveAtOnce.future(request, metadata=connection.metadata)
        self._in_flight.add(call)
        try:
            if self._stopped.is_set():
                raise CancelledError
            response: pb.SolveAtOnceResponse = call.result()
            return response.result
        finally:
            call.cancel()
            self._in_flight.discard(call)

    def when_there_is_room(self, action: Callable[[], T]) -> T:
        """Waits before a full queue as it would wait in the queue: for as long as it takes."""
        pause = 0.05
        while True:
            try:
                return action()
            except NoRoom:
                if self._stopped.wait(pause):
                    raise
                pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)

    def stop(self) -> None:
        self._stopped.set()
        for call in self._in_flight.copy():
            call.cancel()
