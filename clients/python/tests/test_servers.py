"""The life of a private server, and access to a shared one."""

import os
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

import eigenbridge as eb
from eigenbridge._connection import connect
from eigenbridge._launcher import PrivateServer
from eigenbridge.v1.service_pb2 import CancelJobRequest
from models import small_problem
from processes import client, ends, output_of


def test_ctrl_c_stops_the_job_and_leaves_the_server_running():
    script = """
connection = connect(None)
calls, start = [], connection.stub.Solve
connection.stub.Solve = lambda *args, **options: calls.append(start(*args, **options)) or calls[-1]
try:
    started = lambda it: it.iteration == 0 and print("started")
    eb.solve(endless_problem(), on_iterate=started, **ENDLESS)
except KeyboardInterrupt:
    print(calls[0].code().name, eb.solve(small_problem()).status, connect(None) is connection)
"""
    with client(script) as process:
        assert process.stdout.readline() == "started\n"
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=60)[0] == "CANCELLED optimal True\n"


def test_no_server_is_left_after_sigkill_in_mid_solve():
    script = """
server = connect(None).private.process.pid
eb.solve(endless_problem(), on_iterate=lambda _: print(server) or sys.stdin.read(), **ENDLESS)
"""
    with client(script) as process:
        server = int(process.stdout.readline())
        process.kill()
        assert ends(server)


def test_proxies_are_ignored_and_no_server_is_left_after_exit():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        proxy = f"http://127.0.0.1:{closed.getsockname()[1]}"
        status, server = output_of(
            "print(eb.solve(small_problem()).status, connect(None).private.process.pid)",
            **dict.fromkeys(["http_proxy", "https_proxy", "grpc_proxy"], proxy),
            **dict.fromkeys(["no_proxy", "no_grpc_proxy"], ""),
        )
    assert status == "optimal"
    assert ends(int(server))


def test_a_forked_child_solves_and_leaves_its_parent_working():
    script = """
import multiprocessing
eb.solve(small_problem())
connection = connect(None)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply_async(eb.solve, [small_problem()]).get(60).status)
print(eb.solve(small_problem()).status, connect(None) is connection)
"""
    assert output_of(script) == ["optimal", "optimal", "True"]


def test_threads_share_one_new_server_after_the_old_one_died():
    def solve_shifted(shift):
        t = eb.scalar()
        r = eb.solve(eb.minimize(t, eb.block([[t, shift], [shift, t]]) >> 0))
        return r[t], connect(None).private.process.pid

    connect(None).private.process.kill()
    with ThreadPoolExecutor(6) as pool:
        values, servers = zip(*pool.map(solve_shifted, range(1, 13)), strict=True)
    assert values == pytest.approx(range(1, 13), rel=1e-7)
    assert len(set(servers)) == 1


def test_a_shared_server_needs_its_token(monkeypatch):
    shared = connect(None).private
    with pytest.raises(eb.ServerError, match="refused access: set EIGENBRIDGE_TOKEN"):
        eb.solve(small_problem(), server=shared.address)
    monkeypatch.setenv("EIGENBRIDGE_SERVER", shared.address)
    monkeypatch.setenv("EIGENBRIDGE_TOKEN", shared.token)
    assert eb.solve(small_problem()).status == "optimal"
    assert connect(None).private is None


def test_an_unreachable_server_gets_one_sentence():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(eb.ServerError, match=f"^The server at {address} cannot be reached: "):
            eb.solve(small_problem(), server=address)


def test_a_missing_java_gets_one_sentence(monkeypatch, tmp_path):
    monkeypatch.delenv("EIGENBRIDGE_JAVA", raising=False)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(eb.ServerError, match=r"^Java was not found: install Java 17"):
        PrivateServer()


@pytest.mark.parametrize(("banner", "version"), [("1.8.0_392", 8), ("11.0.2", 11)])
def test_an_old_java_gets_one_sentence(banner, version, monkeypatch, tmp_path):
    java = tmp_path / "java"
    java.write_text(f"#!/bin/sh\necho 'openjdk version \"{banner}\"' >&2\nexit 1\n")
    java.chmod(0o755)
    monkeypatch.setenv("EIGENBRIDGE_JAVA", str(java))
    with pytest.raises(eb.ServerError, match=f"is Java {version}, which is too old: install"):
        PrivateServer()


def test_a_client_killed_in_a_callback_frees_its_job():
    script = """
from eigenbridge import _solve
events = _solve._events
def announced(*arguments):
    for connection, event in events(*arguments):
        if event.HasField("accepted"):
            print(event.accepted.job_id)
        yield connection, event
_solve._events = announced
f = eb.nonlinear(lambda x: input("waiting\\n"), lambda x: [1], variables=1, order=1)
eb.solve(eb.minimize(f))
"""
    shared = connect(None)
    place = {"EIGENBRIDGE_SERVER": shared.address, "EIGENBRIDGE_TOKEN": shared.private.token}
    with client(script, **place) as process:
        request = CancelJobRequest(job_id=process.stdout.readline().strip())
        assert process.stdout.readline() == "waiting\n"
    code = None
    for _ in range(400):
        try:
            shared.stub.CancelJob(request, metadata=shared.metadata)
        except grpc.RpcError as error:
            code = error.code()
            break
        time.sleep(0.05)
    assert code == grpc.StatusCode.NOT_FOUND
    assert eb.solve(small_problem()).status == "optimal"
