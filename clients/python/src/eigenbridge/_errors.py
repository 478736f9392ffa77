"""The package's exceptions."""


class InvalidProblem(ValueError):
    """A problem, file or option is wrong. The text names the cause."""

    __module__ = "eigenbridge"


class ServerError(RuntimeError):
    """The server could not be started or reached, refused the call, or broke off."""

    __module__ = "eigenbridge"


class Unreachable(ServerError):
    """No server answers at present."""


class Refused(ServerError):
    """The token or TLS is wrong, so trying again cannot help."""


class NoRoom(ServerError):
    """The server's queue or disk is full at present."""


def printable(text: str) -> str:
    """`text` with its control characters spelled out, so that a terminal only shows them."""
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)
