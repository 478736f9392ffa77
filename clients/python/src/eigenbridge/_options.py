"""The options of a solve, checked for their types. The server checks their ranges."""

import math
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from numbers import Integral, Real
from typing import TypedDict

from numpy.typing import ArrayLike

from ._arrays import dense, is_sparse, real_array
from ._encode import INT32_MAX
from ._errors import InvalidProblem
from ._wire import put_doubles
from .v1 import options_pb2 as pb

METHODS = {
    name.removeprefix("METHOD_").lower().replace("_", "-"): name
    for name, number in pb.Method.items()
    if number != pb.METHOD_UNSPECIFIED
}
# The range of google.protobuf.Duration: 10,000 years.
_LONGEST_SECONDS = 315_576_000_000


class SolverOptions(TypedDict, total=False):
    """The options of `solve` that travel to the server."""

    method: str
    tol: float | None
    time_limit: float | None
    max_iterations: int | None
    target: float | None
    x0: ArrayLike | None
    paper_constants: bool
    bundle_size: int | None
    starts: int | None
    seed: int
    check_derivatives: bool
    keep_iterate_x: bool


def checked_options(options: Mapping[str, object], others: Sequence[str]) -> pb.Options:
    """Encodes `SolverOptions`. The error for any other name also lists the caller's `others`."""
    for name in options:
        if name not in SolverOptions.__annotations__:
            raise unknown("option", name, [*SolverOptions.__annotations__, *others])
    return encode_options(**options)


def unknown(kind: str, name: object, known: list[str]) -> InvalidProblem:
    close = get_close_matches(str(name), known, 1)
    hint = f" (did you mean {close[0]!r}?)" if close else ""
    return InvalidProblem(f"unknown {kind} {name!r}{hint}; the {kind}s are {', '.join(known)}")


def encode_options(
    *,
    method: object = "auto",
    tol: object = None,
    time_limit: object = None,
    max_iterations: object = None,
    target: object = None,
    x0: object = None,
    keep_iterate_x: object = False,
    paper_constants: object = False,
    bundle_size: object = None,
    starts: object = None,
    seed: object = 0,
    check_derivatives: object = False,
) -> pb.Options:
    if not isinstance(method, str) or method not in METHODS:
        raise unknown("method", method, list(METHODS))
    options = pb.Options(method=METHODS[method], keep_iterate_x=bool(keep_iterate_x))
    if tol is not None:
        options.tol = _number("tol", tol)
    if time_limit is not None:
        seconds = _number("time_limit", time_limit)
        if seconds <= 0:
            raise InvalidProblem(f"time_limit must be positive, not {time_limit}")
        if seconds < _LONGEST_SECONDS:
            options.time_limit.FromNanoseconds(math.ceil(seconds * 1e9))
    if max_iterations is not None:
        options.max_iterations = _whole_number("max_iterations", max_iterations)
    if target is not None:
        options.target = _number("target", target)
    options.paper_constants = _flag("paper_constants", paper_constants)
    options.check_derivatives = _flag("check_derivatives", check_derivatives)
    if starts is not None:
        options.starts = _whole_number("starts", starts)
    if seed is not None:
        if isinstance(seed, bool) or not isinstance(seed, Integral) or int(seed).bit_length() > 63:
            raise InvalidProblem(f"seed must be an integer of at most 63 bits, not {seed!r}")
        options.seed = int(seed)
    if bundle_size is not None:
        options.bundle_size = _whole_number("bundle_size", bundle_size)
    if x0 is not None:
        start = real_array(dense(x0) if is_sparse(x0) else x0, "x0")
        if start.squeeze().ndim > 1:
            raise InvalidProblem(f"x0 must be a vector, not an array of shape {start.shape}")
        put_doubles(options, "x0", start)
    return options


def _flag(name: str, value: object) -> bool:
    if value not in (True, False, None):
        raise InvalidProblem(f"{name} must be True or False, not {value!r}")
    return bool(value)


def _whole_number(name: str, value: object) -> int:
    count = min(_number(name, value), INT32_MAX)
    if count < 0 or count != int(count):
        raise InvalidProblem(f"{name} must be a whole number, not {value}")
    return int(count)


def _number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or math.isnan(value):
        raise InvalidProblem(f"{name} must be a number, not {value!r}")
    return float(value)
