"""Detached jobs on a shared server."""

import inspect
import itertools
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import eigenbridge as eb
from eigenbridge import _watch
from eigenbridge._connection import connect
from eigenbridge._options import SolverOptions, encode_options
from loopback import Link, Server
from models import ENDLESS, endless_problem, eventually, shifted_problem, small_problem
from processes import output_of


@pytest.fixture(autouse=True)
def _on_the_shared_server(shared, monkeypatch):
    monkeypatch.setenv("EIGENBRIDGE_SERVER", shared.address)


@pytest.fixture
def endless():
    job = eb.submit(endless_problem(), **ENDLESS)
    yield job
    job.cancel()


def numbers(iterates):
    return [each.iteration for each in iterates]


def test_a_job_is_submitted_found_listed_and_deleted():
    problem, t = shifted_problem(3)
    job = eb.submit(problem, name="three", tol=1e-9)
    r = eb.job(job.id).result()
    assert (r.status, r[t]) == ("optimal", pytest.approx(3, rel=1e-8))
    info = job.info()
    assert (info.state, info.status, info.detached) == ("finished", "optimal", True)
    assert (info.objective, info.iteration) == (r.objective, r.iterations)
    assert info.submitted <= info.started <= info.ended
    assert repr(job) == f"<Job {job.id} 'three', last seen optimal>"
    assert job.result(timeout=0).objective == r.objective
    assert pickle.loads(pickle.dumps(job)).result()[t] == r[t]
    (listed,) = (each for each in eb.jobs() if each.id == job.id)
    assert (listed.name, listed.result()[t]) == ("three", r[t])
    listed.delete()
    assert job.id not in [each.id for each in eb.jobs()]
    for action in (job.info, job.result, job.cancel, job.delete, lambda: eb.job(job.id)):
        with pytest.raises(eb.ServerError, match=job.id):
            action()


def test_another_process_indexes_a_result_once_it_has_the_problem():
    job = eb.submit(shifted_problem(3)[0])
    script = f"""
problem, t = shifted_problem(3)
r = eb.job("{job.id}").result()
print(round(r.x[0], 6), r.duals[0].shape == (2, 2))
print(round(eb.job("{job.id}", problem).result()[t], 6))
other = eb.minimize(eb.vector(2).sum())
for attempt in (lambda: r[t], eb.job("{job.id}", other).result):
    try:
        attempt()
    except eb.InvalidProblem as error:
        print(error)
"""
    output = " ".join(output_of(script))
    assert output.startswith("3.0 True 3.0 this process does not know the job's problem")
    assert output.endswith(f"has 2 variables, but job {job.id} has 1")


def test_a_running_job_outlasts_timeouts_and_watchers_until_it_is_cancelled(endless):
    for timeout in (0, 0.1):
        with pytest.raises(TimeoutError, match=endless.id):
            endless.result(timeout)
    assert next(endless.watch()).iteration == 0
    with pytest.raises(eb.ServerError, match="cancel"):
        endless.delete()
    info = endless.info()
    assert (info.state, info.status, info.ended) == ("running", None, None)
    endless.cancel()
    assert endless.result().status == "cancelled"


def test_a_true_return_cancels_a_job(endless):
    assert endless.result(on_iterate=lambda each: each.iteration == 2).status == "cancelled"


def test_several_watchers_each_start_where_they_ask():
    job = eb.submit(endless_problem(), **ENDLESS | {"max_iterations": 150})
    starts = [0, 0, 7, 149, 1000]
    with ThreadPoolExecutor(len(starts)) as pool:
        seen = list(pool.map(lambda start: list(eb.job(job.id).watch(start)), starts))
    history = job.result().history
    assert numbers(history) == list(range(151))
    for start, iterates in zip(starts, seen, strict=True):
        assert [repr(each) for each in iterates] == [repr(each) for each in history[start:]]
    assert numbers(job.watch(start=148)) == [148, 149, 150]


def test_a_dropped_stream_resumes_with_no_gap_or_repeat(shared, capsys):
    job = eb.submit(endless_problem(), **ENDLESS)
    seen = []

    def cut_three_times(iterate):
        seen.append(iterate.iteration)
        if link.connections > 3:
            return True
        link.cut()

    with Link(shared.port) as link:
        r = eb.job(job.id, server=link.address).result(verbose=True, on_iterate=cut_three_times)
    assert (r.status, link.connections) == ("cancelled", 4)
    assert seen == list(range(len(seen)))
    lines = capsys.readouterr().out.splitlines()
    assert len(set(lines)) == len(lines) > len(seen)
    assert lines[-1].startswith("cancelled: ")


def test_a_connection_that_died_unnoticed_is_replaced(shared):
    with Link(shared.port) as link:
        job = eb.submit(small_problem(), server=link.address)
        for action in (
            job.info,
            job.result,
            lambda: eb.solve(small_problem(), server=link.address),
        ):
            job.result()
            before = link.connections
            link.forget()
            action()
            assert link.connections == before + 1


def test_a_watch_gives_up_with_the_jobs_id(shared, endless, monkeypatch):
    monkeypatch.setattr(_watch, "PATIENCE_SECONDS", 0.3)
    with Link(shared.port) as link:
        job = eb.job(endless.id, server=link.address)
        iterates = job.watch()
        next(iterates)
    with pytest.raises(eb.ServerError, match=f"may still run: eb.job\\('{job.id}'\\)"):
        list(iterates)
    with pytest.raises(eb.ServerError, match="cannot be reached"):
        job.result()


def test_jobs_and_their_watchers_survive_a_kill(tmp_path):
    with Server("--data-dir", tmp_path) as server:
        problem, t = shifted_problem(5)
        finished = eb.submit(problem, server=server.address)
        before = finished.result()
        running = eb.submit(endless_problem(), server=server.address, **ENDLESS)
        iterates = running.watch()
        seen = [next(iterates)]
        address = server.address
        server.kill()
        server.start()
        broken = connect(address)
        while connect(address) is broken:
            seen.append(next(iterates))
        seen += itertools.islice(iterates, 20)
        running.cancel()
        assert running.result().status == "cancelled"
        assert numbers(seen) == list(range(len(seen)))
        after = finished.result()
        assert (after[t], after.seconds) == (before[t], before.seconds)


def test_a_job_on_the_private_server_ends_with_it(monkeypatch):
    monkeypatch.delenv("EIGENBRIDGE_SERVER")
    assert eb.job(eb.submit(small_problem()).id).result().objective == pytest.approx(1)
    job = eb.submit(endless_problem(), **ENDLESS)
    process = connect(None).private.process
    with pytest.raises(eb.ServerError, match="The private server stopped"):
        job.result(on_iterate=lambda _: process.kill())
    with pytest.raises(eb.ServerError, match="private server, which has stopped"):
        job.info()


def test_names_stay_text(shared, capsys):
    name = "../{0} %s $(true) \x1b[2J\nforged\u202e é"
    job = eb.submit(small_problem(), name=name)
    job.result(verbose=True)
    assert eb.job(job.id).name == name
    assert repr(name) in repr(eb.jobs())
    X = eb.matrix(2, 2)
    with pytest.raises(eb.InvalidProblem, match=r"\{0\} %s") as caught:
        eb.submit(eb.feasibility({name: X >> 0}))
    assert str(caught.value).isprintable()
    eventually(lambda: job.id in shared.log)
    for text in (capsys.readouterr().out, shared.log):
        assert "\x1b" not in text
        assert "\nforged" not in text


def test_bad_input_is_refused_at_submission():
    f = eb.nonlinear(lambda x: x[0] ** 2, lambda x: [2 * x[0]], variables=1)
    large = eb.minimize(eb.max_eigenvalue(eb.affine(np.ones((8, 300, 300)))))
    for problem, options, cause in [
        (small_problem(), {"tolerance": 1}, "unknown option 'tolerance'"),
        (small_problem(), {"tol": -1}, "tol"),
        (small_problem(), {"name": 3}, "name must be a string"),
        (small_problem(), {"verbose": True}, "pass verbose to the job's result"),
        (eb.minimize(f), {}, "cannot be submitted"),
        (large, {}, "--max-message-size"),
    ]:
        with pytest.raises(eb.InvalidProblem, match=cause):
            eb.submit(problem, **options)


def test_submit_and_solve_many_know_the_options_of_solve():
    own = {"problem", "verbose", "on_iterate", "plot", "server", "unknown_options"}
    names = set(SolverOptions.__annotations__)
    assert names == set(inspect.signature(eb.solve).parameters) - own
    assert names == set(inspect.signature(encode_options).parameters)
