"""Many independent solves, on a list of servers or on an executor's workers."""

import contextlib
import queue
import uuid
from collections.abc import Callable, Iterable, Sized
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Unpack

from ._access import named_server
from ._callback import Callback, Replies
from ._calls import Calls
from ._connection import call
from ._encode import Layout, encode
from ._errors import InvalidProblem, ServerError
from ._follow import Observer
from ._iterate import Iterate
from ._options import SolverOptions, _flag, checked_options
from ._pool import Pool
from ._problem import Problem
from ._progress import Progress
from ._result import Result
from ._solve import run, stream
from ._wire import text
from .v1 import options_pb2, result_pb2
from .v1 import service_pb2 as pb

_CALLS_PER_SERVER = 32
_MOST_CALLS = 1024
# An executor does not tell how many workers it has.
_TASKS_PER_EXECUTOR = 4096
_BYTES_IN_FLIGHT = 2**30
_OWN_OPTIONS = ["servers", "executor", "progress", "server", "verbose", "on_iterate", "plot"]


def solve_many(
    problems: Iterable[Problem],
    *,
    servers: Iterable[str] | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    server: str | None = None,
    verbose: bool = False,
    on_iterate: Callable[[Iterate], object] | None = None,
    plot: bool = False,
    **options: Unpack[SolverOptions],
) -> list[Result]:
    """Solves independent problems, many at a time, and returns their results in order.

    A problem that is wrong, or whose worker or last server is lost, has the status "failed" and the
    cause in its `message`. Problems with `nonlinear` functions are solved in the calling thread.

    Args:
        problems: Any iterable. It is read as the sweep advances.
        servers: Each as HOST:PORT or tls://HOST:PORT. gRPC spreads the calls over those that are
            up, and repeats a lost call on another.
        executor: Any `concurrent.futures` executor, such as Dask's `client.get_executor()`. Each
            worker solves as `solve` would there: by default, on a private server per process.
        progress: Count the problems on standard error.
        server: As for `solve`.
        verbose, on_iterate, plot: As for `solve`. The problems are then solved one at a time.
        **options: The other options of `solve`, for every problem.

    Raises:
        InvalidProblem: An option is wrong.
        ServerError: At the start, no server can be started or reached, or one refuses access.
    """
    encoded = checked_options(options, _OWN_OPTIONS)
    observer = Observer(verbose, on_iterate, plot)
    if not isinstance(problems, Iterable) or isinstance(problems, str):
        raise InvalidProblem(f"solve_many takes a list of problems, not {problems!r}")
    if servers is not None and (executor is not None or server is not None):
        raise InvalidProblem("servers goes with neither executor nor server")
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InvalidProblem(f"executor must be a concurrent.futures executor, not {executor!r}")
    if executor is not None and observer.subscription.iterates:
        raise InvalidProblem("verbose, on_iterate and plot cannot follow an executor's workers")
    address = named_server(server)
    listed = _listed(servers) if servers is not None else [address] if address else []
    total = len(problems) if isinstance(problems, Sized) else None
    counter = Progress(total, _flag("progress", progress))
    if total == 0:
        return []

    with contextlib.ExitStack() as cleanup:
        pool, window = None, _TASKS_PER_EXECUTOR
        if executor is not None:
            _check_worker(executor, address)
        else:
            if listed:
                pool = cleanup.enter_context(contextlib.closing(Pool(listed)))
                for absent in pool.absent:
                    counter.note(f"{absent} does not answer: starting without it.")
            else:
                _reach(address)
            window = min(_CALLS_PER_SERVER * (pool.size if pool else 1), _MOST_CALLS)
            executor = cleanup.enter_context(ThreadPoolExecutor(window, "eigenbridge-sweep"))
        sweep = _Sweep(executor, window, pool or address, observer, counter)
        cleanup.callback(counter.finish)
        cleanup.callback(sweep.stop)
        return sweep.solve(problems, encoded)


@dataclass(frozen=True, slots=True)
class _Entry:
    position: int
    layout: Layout
    size: int


class _Sweep:
    """Keeps a window of problems in flight, and files each outcome in its place."""

    def __init__(
        self,
        executor: Executor,
        window: int,
        server: Pool | str,
        observer: Observer,
        progress: Progress,
    ) -> None:
        self._executor, self._window, self._server = executor, window, server
        self._observer, self._progress = observer, progress
        self._calls = Calls()
        self._in_flight: dict[Future[result_pb2.Result], _Entry] = {}
        self._bytes = 0
        self._ended: queue.SimpleQueue[Future[result_pb2.Result]] = queue.SimpleQueue()
        self._results: dict[int, Result] = {}

    def solve(self, problems: Iterable[Problem], options: options_pb2.Options) -> list[Result]:
        with_callbacks = []
        for position, problem in enumerate(problems):
            request = pb.SolveAtOnceRequest(task=pb.Task(options=options))
            callbacks: list[Callback] = []
            try:
                entry = _Entry(
                    position, encode(problem, request.task, callbacks), request.ByteSize()
                )
            except Exception as error:
                self._file(_Entry(position, Layout(), 0), _failure(error))
                continue
            if self._observer.subscription.iterates:
                self._solve_here(entry, request.task, callbacks)
            elif callbacks:
                # They come last, since the window is not refilled while this thread serves one.
                with_callbacks.append((entry, request.task, callbacks))
            else:
                self._send(entry, request)
        for each in with_callbacks:
            self._solve_here(*each)
        while self._in_flight:
            self._collect()
        return [self._results[position] for position in range(len(self._results))]

    def stop(self) -> None:
        for future in self._in_flight:
            future.cancel()
        self._calls.stop()

    def _send(self, entry: _Entry, request: pb.SolveAtOnceRequest) -> None:
        while self._in_flight and (
            len(self._in_flight) >= self._window
            or self._bytes + entry.size > _BYTES_IN_FLIGHT
            or not self._ended.empty()
        ):
            self._collect()
        try:
            future = self._executor.submit(
                _solve_task, request, self._server, self._calls, uuid.uuid4().hex
            )
        except Exception as error:
            self._file(entry, _failure(error))
            return
        self._in_flight[future] = entry
        self._bytes += entry.size
        future.add_done_callback(self._ended.put)

    def _collect(self) -> None:
        try:
            future = self._ended.get(timeout=0.5)
        except queue.Empty:
            self._progress.tick()
            return
        entry = self._in_flight.pop(future)
        self._bytes -= entry.size
        if future.cancelled():
            self._file(entry, _failure(ServerError("The executor cancelled the task.")))
        else:
            error = future.exception()
            self._file(entry, future.result() if error is None else _failure(error))

    def _solve_here(self, entry: _Entry, task: pb.Task, callbacks: list[Callback]) -> None:
        server, observer = self._server, self._observer
        request = pb.SolveRequest(task=task, subscription=observer.subscription)

        def attempt() -> result_pb2.Result:
            if isinstance(server, str):
                return run(request, server, observer, callbacks)
            replies = Replies(callbacks) if callbacks else None
            return server.call(lambda to: observer.follow(stream(to, request, replies), replies))

        try:
            answer = self._calls.when_there_is_room(attempt)
        except Exception as error:
            answer = _failure(error)
        self._file(entry, answer)

    def _file(self, entry: _Entry, answer: result_pb2.Result) -> None:
        self._results[entry.position] = Result(answer, entry.layout)
        self._progress.count(answer.status == result_pb2.STATUS_FAILED)


def _solve_task(
    request: pb.SolveAtOnceRequest, server: Pool | str, calls: Calls, _ticket: str
) -> result_pb2.Result:
    """Runs on a worker. Without the ticket, Dask would take equal problems for one task."""

    def attempt() -> result_pb2.Result:
        if isinstance(server, str):
            return call(server, lambda to: calls.solve(to, request))
        return server.call(lambda to: calls.solve(to, request))

    return calls.when_there_is_room(attempt)


def _reach(server: str, _ticket: str = "") -> None:
    call(server, lambda to: to.stub.ListJobs(pb.ListJobsRequest(), metadata=to.metadata))


def _check_worker(executor: Executor, server: str) -> None:
    """Raises what would fail every problem. Any other fault may be that of one worker."""
    error = executor.submit(_reach, server, uuid.uuid4().hex).exception()
    if isinstance(error, ServerError | ImportError):
        raise error


def _listed(servers: Iterable[str]) -> list[str]:
    listed = list(servers) if isinstance(servers, Iterable) and not isinstance(servers, str) else []
    if not listed or not all(isinstance(each, str) for each in listed):
        raise InvalidProblem(f"servers must be a list of strings HOST:PORT, not {servers!r}")
    return [each.strip() for each in listed]


def _failure(error: BaseException) -> result_pb2.Result:
    is_ours = isinstance(error, InvalidProblem | ServerError)
    cause = str(error) if is_ours else f"{type(error).__name__}: {error}"
    return result_pb2.Result(status=result_pb2.STATUS_FAILED, message=text(cause))
