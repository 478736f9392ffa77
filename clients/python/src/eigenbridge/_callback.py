"""Users' matrix functions, and how they answer a server's questions."""

from __future__ import annotations

import queue
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arrays import Array, Indices, Matrix, dense, is_sparse, real_array, real_constant
from ._errors import InvalidProblem
from ._variable import Variable
from ._wire import get_doubles, get_matrix, put_matrix
from .v1 import service_pb2 as pb


@dataclass(slots=True, eq=False)
class Callback:
    """What `nonlinear` was given. The server checks the sizes and entries of the answers."""

    # The function's arguments: entries of each variable's part of x.
    arguments: list[tuple[Variable, Indices]]
    order: int
    value: Callable[[Array], Any]
    derivatives: Callable[[Array], Any]
    second_derivatives: Callable[[Array], Any] | None
    hessian: Callable[[Array, Array], Any] | None
    # The server may ask at one point for the Hessians of several duals.
    _latest: tuple[bytes, Array] | None = None

    @property
    def has_curvature(self) -> bool:
        return self.hessian is not None or self.second_derivatives is not None

    def answer(self, question: pb.Evaluate) -> list[Matrix]:
        x, name = get_doubles(question.x), f"nonlinear function {question.callback + 1}"
        if question.quantity == pb.QUANTITY_VALUE:
            return [as_matrix(self.value(x), f"the value of {name}")]
        if question.quantity == pb.QUANTITY_DERIVATIVES:
            return [
                as_matrix(each, f"the derivative of {name} by variable {k + 1}")
                for k, each in enumerate(listed(self.derivatives(x), f"the derivatives of {name}"))
            ]
        dual = get_matrix(question.dual)
        if self.hessian is not None:
            return [as_matrix(self.hessian(x, dual), f"the Hessian of {name}")]
        return [np.tensordot(self._second(x, f"the second derivatives of {name}"), dual, 2)]

    def _second(self, x: Array, what: str) -> Array:
        key, count = x.tobytes(), len(x)
        latest = self._latest
        if latest is None or latest[0] != key:
            assert self.second_derivatives is not None
            rows = [
                [dense(each) if is_sparse(each) else each for each in listed(row, what)]
                for row in listed(self.second_derivatives(x), what)
            ]
            array = real_array(rows, f"the array of {what}")
            shape = count, count, self.order, self.order
            if array.shape != shape and (self.order, array.shape) != (1, shape[:2]):
                raise InvalidProblem(f"{what} have the shape {array.shape}, but need {shape}")
            latest = self._latest = key, array.reshape(shape)
        return latest[1]


def as_matrix(value: object, what: str) -> Matrix:
    """A callback's answer as a matrix. A single number is 1 x 1."""
    if value is None:
        raise InvalidProblem(f"{what} is None, but must be a matrix")
    matrix = real_constant(value, what)
    if matrix.ndim == 2:
        return matrix
    if matrix.size != 1:
        raise InvalidProblem(f"{what} has the shape {matrix.shape}, but must be a square matrix")
    return matrix.reshape(1, 1)


def listed(value: Any, what: str) -> list[Any]:
    if not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        raise InvalidProblem(f"{what} must be a list with one entry per variable, not {value!r}")
    return list(value)


class Replies:
    """The client's side of SolveWithCallbacks. Callbacks run on the thread that calls `answer`."""

    def __init__(self, callbacks: Sequence[Callback]) -> None:
        self._callbacks = callbacks
        self._outbox: queue.SimpleQueue[pb.SolveWithCallbacksRequest | None] = queue.SimpleQueue()
        for callback in callbacks:
            callback._latest = None

    def open(self, request: pb.SolveRequest) -> Iterator[pb.SolveWithCallbacksRequest]:
        """The messages of a new call."""
        self._outbox = queue.SimpleQueue()
        self._outbox.put(pb.SolveWithCallbacksRequest(start=request))
        return iter(self._outbox.get, None)

    def answer(self, question: pb.Evaluate) -> None:
        reply = pb.SolveWithCallbacksRequest(evaluation=pb.Evaluation())
        for matrix in self._callbacks[question.callback].answer(question):
            put_matrix(reply.evaluation.matrices.add(), matrix)
        self._outbox.put(reply)

    def close(self) -> None:
        """Ends the thread on which gRPC waits for the next message."""
        self._outbox.put(None)
