"""Stores a problem or a result in a file that the server lays out."""

import os
import shutil
import uuid
from pathlib import Path

from ._connection import call
from ._encode import encode
from ._errors import InvalidProblem
from ._problem import Problem
from ._result import Result
from .v1 import service_pb2 as pb


def write(
    content: Problem | Result, path: str | os.PathLike[str], *, server: str | None = None
) -> None:
    """Writes a problem as SDPA sparse (.dat-s, .sdpa), or a result as .json or .mat.

    A further .gz compresses the file. After an error, an existing file is as it was.

    Raises:
        InvalidProblem: The name has no format, or the format cannot hold the problem.
        OSError: The file cannot be written.
    """
    request = pb.EncodeFileRequest(name=Path(path).name.encode(errors="replace").decode())
    if isinstance(content, Result):
        request.result.CopyFrom(content._answer)
    elif isinstance(content, Problem):
        encode(content, request.task)
    else:
        raise InvalidProblem(f"write takes a problem or a result, not {type(content).__name__}")
    response = call(server, lambda to: to.stub.EncodeFile(request, metadata=to.metadata))
    _replace(Path(path).resolve(), response.content)


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".eigenbridge-{uuid.uuid4()}")
    try:
        with draft.open("xb") as file:
            if target.exists():
                # Renaming would replace even a file that is protected from writing.
                target.open("r+b").close()
                shutil.copymode(target, draft)
            file.write(content)
        draft.replace(target)
    except OSError as failure:
        raise OSError(failure.errno, failure.strerror, str(target)) from None
    finally:
        draft.unlink(missing_ok=True)
