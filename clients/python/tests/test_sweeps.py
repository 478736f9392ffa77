"""solve_many, on lists of servers and on executors."""

import multiprocessing
import os
import signal
import socket
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster

import eigenbridge as eb
from eigenbridge._connection import connect, private_connection
from loopback import Link, Server
from models import eventually, shifted_problem, small_problem
from processes import client, ends


def shifted(count):
    return [shifted_problem(shift)[0] for shift in range(1, count + 1)]


def assert_in_order(results, count):
    assert [r.objective for r in results] == pytest.approx(range(1, count + 1), rel=1e-7)


def assert_sweeps(**where):
    """Good problems, with a callback problem and bad ones among them."""
    problems, variables = zip(*map(shifted_problem, range(1, 21)), strict=True)
    f = eb.nonlinear(lambda x: (x[0] - 2) ** 2, lambda x: [2 * (x[0] - 2)], variables=1)
    broken = eb.nonlinear(lambda x: 1 / 0, lambda x: [0], variables=1, order=1)
    X = eb.matrix(2, 2)
    odd = [eb.minimize(f), eb.feasibility({"lopsided": X >> 0}), "text", eb.minimize(broken)]
    results = eb.solve_many([*problems[:3], *odd, *problems[3:]], tol=1e-9, **where)
    smooth, lopsided, text, raised = results[3:7]
    values = [r[t] for r, t in zip(results[:3] + results[7:], variables, strict=True)]
    assert values == pytest.approx(range(1, 21), rel=1e-8)
    assert smooth[f.variables] == pytest.approx([2], abs=1e-4)
    for r, cause in [(lopsided, "lopsided"), (text, "not str"), (raised, "ZeroDivisionError")]:
        assert (r.status, r.objective) == ("failed", None)
        assert cause in r.message
        assert cause in repr(r)
    with pytest.raises(ValueError, match=r"no point: failed.*lopsided"):
        lopsided[X]


def private_server():
    connection = private_connection()
    return connection and connection.private.process.pid


def test_a_sweep_on_the_private_server_counts_its_problems(capsys):
    assert_sweeps()
    assert capsys.readouterr().err.splitlines()[-1].startswith("24/24 done, 3 failed, ")
    assert_in_order(eb.solve_many(iter(shifted(3)), progress=False), 3)
    assert eb.solve_many([]) == []
    assert capsys.readouterr() == ("", "")


def test_a_list_may_mix_names_families_and_servers_that_are_down(shared, nobody, capsys):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
        other = "::1"
    except OSError:
        other = "127.0.0.1"
    with Link(shared.port) as first, Link(shared.port, other) as second:
        servers = [nobody, f"localhost:{first.port}", second.address]
        assert_sweeps(servers=servers)
        assert_in_order(eb.solve_many(shifted(200), servers=servers), 200)
        assert min(first.bytes_sent, second.bytes_sent) > 5000
    assert f"{nobody} does not answer" in capsys.readouterr().err


def test_a_sweep_outlives_a_killed_server_and_a_full_queue(shared, monkeypatch):
    def problems():
        for position, problem in enumerate(shifted(300)):
            if position == 150:
                assert link.bytes_sent > 5000
                doomed.kill()
            yield problem

    with Server("--max-solves", "1", "--max-queue", "2", token="secret") as doomed:
        with pytest.raises(eb.ServerError, match=f"{doomed.address} refused access"):
            eb.solve_many(shifted(1), servers=[doomed.address])
        monkeypatch.setenv("EIGENBRIDGE_TOKEN", "secret")
        assert_in_order(eb.solve_many(shifted(40), server=doomed.address), 40)
        with Link(doomed.port) as link:
            assert_in_order(eb.solve_many(problems(), servers=[link.address, shared.address]), 300)


def test_finished_results_are_kept_when_every_server_is_lost(shared):
    def problems():
        for position, problem in enumerate(shifted(1000)):
            if position == 100:
                link.close()
            yield problem

    link = Link(shared.port)
    results = eb.solve_many(problems(), servers=[link.address])
    good = {k + 1: r.objective for k, r in enumerate(results) if r.status != "failed"}
    assert len(results) == 1000
    assert 100 - 32 <= len(good) <= 100
    assert list(good.values()) == pytest.approx(list(good), rel=1e-7)
    assert all("No server is left" in r.message for r in results if r.status == "failed")


def test_an_oversize_problem_fails_in_its_place(shared):
    large = eb.minimize(eb.max_eigenvalue(eb.affine(np.ones((8, 300, 300)))))
    results = eb.solve_many([large, *shifted(5)], servers=[shared.address])
    assert results[0].status == "failed"
    assert "--max-message-size" in results[0].message
    assert_in_order(results[1:], 5)


def test_problems_that_are_watched_run_one_at_a_time(shared):
    seen = []
    results = eb.solve_many(shifted(3), server=shared.address, on_iterate=seen.append)
    assert_in_order(results, 3)
    assert [repr(each) for each in seen] == [repr(each) for r in results for each in r.history]


def test_what_is_wrong_for_all_is_raised(nobody):
    with ThreadPoolExecutor(1) as threads:
        for options, cause in [
            ({"tolerance": 1}, "unknown option 'tolerance'"),
            ({"method": "simplex"}, "unknown method"),
            ({"servers": nobody}, "servers must be a list"),
            ({"servers": []}, "servers must be a list"),
            ({"servers": ["localhost"]}, "must be HOST:PORT"),
            ({"servers": [nobody], "executor": threads}, "neither executor nor server"),
            ({"executor": 4}, "executor must be"),
            ({"executor": threads, "verbose": True}, "cannot follow"),
        ]:
            with pytest.raises(eb.InvalidProblem, match=cause):
                eb.solve_many(shifted(1), **options)
        for options in ({"servers": [nobody]}, {"server": nobody, "executor": threads}):
            with pytest.raises(eb.ServerError, match="cannot be reached"):
                eb.solve_many(shifted(1), **options)
    with pytest.raises(eb.InvalidProblem, match="takes a list of problems"):
        eb.solve_many(small_problem())


@pytest.mark.parametrize("where", ["", "executor=ThreadPoolExecutor(2),"])
def test_ctrl_c_cancels_the_calls_in_flight(where, shared):
    script = f"""
from concurrent.futures import ThreadPoolExecutor
try:
    eb.solve_many([endless_problem()] * 3, {where} **ENDLESS)
except KeyboardInterrupt:
    print("interrupted")
    input()
"""

    def calls():
        return [job for job in eb.jobs(server=shared.address) if job.id not in before]

    before = {job.id for job in eb.jobs(server=shared.address)}
    with client(script, EIGENBRIDGE_SERVER=shared.address) as process:
        eventually(lambda: len(calls()) >= 2)
        process.send_signal(signal.SIGINT)
        assert process.stdout.readline() == "interrupted\n"
        eventually(lambda: not calls())


def test_threads_as_the_executor():
    with ThreadPoolExecutor(3) as executor:
        assert_sweeps(executor=executor)


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_worker_process_has_a_server_that_ends_with_it(start):
    assert eb.solve(small_problem()).status == "optimal"
    with ProcessPoolExecutor(1, multiprocessing.get_context(start)) as executor:
        assert_sweeps(executor=executor)
        server = executor.submit(private_server).result()
    assert server != connect(None).private.process.pid
    assert ends(server)


def test_a_workers_crash_loses_no_finished_result(shared):
    def problems():
        yield from shifted(3)
        os.kill(executor.submit(os.getpid).result(), signal.SIGKILL)
        yield from shifted(2)

    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as executor:
        results = eb.solve_many(problems(), executor=executor, server=shared.address)
    assert_in_order(results[:3], 3)
    assert [r.status for r in results[3:]] == ["failed", "failed"]
    assert all("BrokenProcessPool" in r.message for r in results[3:])


def test_a_dask_cluster_has_a_server_per_worker():
    loopback = {"host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(n_workers=2, threads_per_worker=2, processes=True, **loopback) as cluster,
        Client(cluster) as dask,
    ):
        assert_sweeps(executor=dask.get_executor())
        servers = set(dask.run(private_server).values())
    assert len(servers - {None}) == 2
    assert all(ends(server) for server in servers)
