"""Where a server is, and the token and certificates that a call to it takes."""

import os
import ssl
from dataclasses import dataclass, field
from pathlib import Path

import grpc

from ._errors import InvalidProblem, Refused, printable

_TLS_SCHEME = "tls://"


@dataclass(frozen=True, slots=True)
class Access:
    address: str
    token: str = field(repr=False)
    tls: bool = False
    # The content of EIGENBRIDGE_TLS_CA. None stands for the system's roots.
    roots: bytes | None = field(default=None, repr=False)

    def credentials(self) -> grpc.ChannelCredentials:
        """For TLS. The token belongs to the channel, so that gRPC's health checks carry it too."""
        roots = _system_roots() if self.roots is None else _certificates(self.roots)
        tls = grpc.ssl_channel_credentials(roots or None)
        if not self.token:
            return tls
        bearer = grpc.access_token_call_credentials(self.token)
        return grpc.composite_channel_credentials(tls, bearer)

    def tls_fault(self, details: str) -> str | None:
        """What is wrong with TLS, if gRPC's account of a failed connection blames it."""
        if "CERTIFICATE_VERIFY_FAILED" in details:
            reason = details.partition("CERTIFICATE_VERIFY_FAILED")[2].strip(": ")
            return (
                f"has a certificate that is not trusted ({reason or 'verification failed'}): "
                "set EIGENBRIDGE_TLS_CA to the PEM file of the CA that signed it."
            )
        if "is not in peer certificate" in details or "Hostname Verification" in details:
            return "has a certificate for another host name: use a name that the certificate lists."
        if "WRONG_VERSION_NUMBER" in details:
            return "does not speak TLS: unset EIGENBRIDGE_TLS_CA, and leave out tls://."
        return None


def named_server(server: str | None) -> str:
    """`server`, else EIGENBRIDGE_SERVER. Empty stands for the private server."""
    if server is not None and not isinstance(server, str):
        raise InvalidProblem(f"server must be a string HOST:PORT, not {server!r}")
    return (server or os.environ.get("EIGENBRIDGE_SERVER", "")).strip()


def access_to(server: str) -> Access:
    """How to call a shared server, as the environment stands now."""
    token = os.environ.get("EIGENBRIDGE_TOKEN", "").strip()
    if not (token.isascii() and token.isprintable()):
        raise Refused("EIGENBRIDGE_TOKEN is not printable ASCII: set it to the server's token.")
    roots = None
    if path := os.environ.get("EIGENBRIDGE_TLS_CA"):
        try:
            roots = Path(path).read_bytes()
        except OSError as error:
            raise _bad_roots(f"cannot be read ({error.strerror})") from None
    tls = roots is not None or server.startswith(_TLS_SCHEME)
    return Access(server.removeprefix(_TLS_SCHEME), token, tls, roots)


def _certificates(pem: bytes) -> bytes:
    # gRPC itself would only say that it cannot connect.
    try:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.load_verify_locations(cadata=pem.decode("ascii", errors="ignore"))
    except (ssl.SSLError, ValueError):
        raise _bad_roots("holds no PEM certificate") from None
    return pem


def _system_roots() -> bytes:
    # Left to itself, gRPC trusts its bundled list, which lacks the CAs that a site has added.
    roots = ssl.create_default_context().get_ca_certs(binary_form=True)
    return "".join(map(ssl.DER_cert_to_PEM_cert, roots)).encode()


def _bad_roots(fault: str) -> Refused:
    path = printable(os.environ.get("EIGENBRIDGE_TLS_CA", ""))
    return Refused(f"EIGENBRIDGE_TLS_CA names {path}, which {fault}.")
