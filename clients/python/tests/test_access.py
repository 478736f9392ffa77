"""TLS and the token, for every kind of call."""

import cvxpy as cp
import pytest

import eigenbridge as eb
from eigenbridge._pool import Pool
from eigenbridge.cvxpy import Eigenbridge
from loopback import Authority, Link, Server
from models import shifted_problem, small_problem

TOKEN = "token-of-the-tests"
PLANT = [[1]], [[1, 0, 1]], [[1], [0], [1]], [[0, 0, 0], [0, 0, 1], [0, 1, 0]]


@pytest.fixture(scope="module")
def authority(tmp_path_factory):
    return Authority(tmp_path_factory.mktemp("tls") / "ours")


@pytest.fixture(scope="module")
def secure(authority):
    """Two servers, whose certificates have no name in common."""
    with (
        Server(*authority.flags("DNS:localhost"), token=TOKEN) as by_name,
        Server(*authority.flags("IP:127.0.0.1"), token=TOKEN) as by_number,
    ):
        yield by_name, by_number


@pytest.fixture
def address(secure, authority, monkeypatch):
    monkeypatch.setenv("EIGENBRIDGE_TOKEN", TOKEN)
    monkeypatch.setenv("EIGENBRIDGE_TLS_CA", str(authority.certificate))
    return f"localhost:{secure[0].port}"


def with_cvxpy(server):
    x = cp.Variable()
    return cp.Problem(cp.Minimize(x), [x >= 2]).solve(solver=Eigenbridge(server=server))


def assert_refused(server, cause, tmp_path):
    for call in (
        lambda: eb.solve(small_problem(), server=server),
        lambda: eb.solve(small_problem(), server=server, verbose=True),
        lambda: eb.write(small_problem(), tmp_path / "small.dat-s", server=server),
        lambda: eb.control.hinf_synthesis(PLANT, 1, 1, server=server),
        lambda: with_cvxpy(server),
        lambda: eb.submit(small_problem(), server=server),
        lambda: eb.job("any", server=server),
        lambda: eb.jobs(server=server),
        lambda: eb.solve_many([small_problem()], servers=[server]),
    ):
        with pytest.raises((eb.ServerError, cp.SolverError), match=cause) as caught:
            call()
        assert TOKEN not in str(caught.value)


def test_every_call_works_over_tls(address, tmp_path):
    assert eb.solve(small_problem(), server=address).objective == pytest.approx(1)
    job = eb.submit(small_problem(), server=f"tls://{address}")
    assert job.result(verbose=True).objective == pytest.approx(1)
    eb.write(small_problem(), tmp_path / "small.dat-s", server=address)
    assert eb.solve(eb.read(tmp_path / "small.dat-s"), server=address).status == "optimal"
    assert eb.control.hinf_synthesis(PLANT, 1, 1, server=address).norm == pytest.approx(2.7, 0.03)
    assert with_cvxpy(address) == pytest.approx(2)


@pytest.mark.parametrize(("token", "cause"), [(TOKEN + "x", "is wrong"), ("", "None is set")])
def test_a_wrong_or_missing_token_is_refused(token, cause, address, monkeypatch, tmp_path):
    monkeypatch.setenv("EIGENBRIDGE_TOKEN", token)
    assert_refused(address, f"refused access: set EIGENBRIDGE_TOKEN.*{cause}", tmp_path)


def test_an_untrusted_certificate_is_refused(address, monkeypatch, tmp_path):
    monkeypatch.setenv("EIGENBRIDGE_TLS_CA", str(Authority(tmp_path / "other").certificate))
    assert_refused(address, "certificate that is not trusted", tmp_path)


def test_a_certificate_for_another_name_is_refused(address, secure, tmp_path):
    assert_refused(secure[0].address, "certificate for another host name", tmp_path)
    with pytest.raises(eb.ServerError, match=f"localhost:{secure[1].port} has a certificate for"):
        eb.solve_many([small_problem()], servers=[address, f"localhost:{secure[1].port}"])


def test_tls_on_one_side_only_is_explained(address, shared, monkeypatch, tmp_path):
    assert_refused(shared.address, "does not speak TLS", tmp_path)
    monkeypatch.delenv("EIGENBRIDGE_TLS_CA")
    assert_refused(address, "cannot be reached.*may need TLS", tmp_path)


def test_the_systems_roots_are_the_default(address, authority, monkeypatch):
    monkeypatch.delenv("EIGENBRIDGE_TLS_CA")
    with pytest.raises(eb.ServerError, match="not trusted"):
        eb.jobs(server=f"tls://{address}")
    monkeypatch.setenv("SSL_CERT_FILE", str(authority.certificate))
    assert eb.solve(small_problem(), server=f"tls://{address}").status == "optimal"


def test_a_bad_ca_file_is_named_but_not_read_for_the_private_server(nobody, monkeypatch, tmp_path):
    monkeypatch.setenv("EIGENBRIDGE_TLS_CA", str(tmp_path / "ca.pem"))
    assert_refused(nobody, r"ca\.pem, which cannot be read", tmp_path)
    for content in (b"", b"\xff no certificate"):
        (tmp_path / "ca.pem").write_bytes(content)
        assert_refused(nobody, r"ca\.pem, which holds no PEM certificate", tmp_path)
    assert eb.solve(small_problem()).status == "optimal"


def test_a_sweep_checks_each_host_against_its_own_name_and_outlives_one(address, secure):
    def problems():
        for shift in range(1, 201):
            if shift == 150:
                assert all(link.bytes_sent > 5000 for link in (first, second, third))
                third.close()
            yield shifted_problem(shift)[0]

    with Link(secure[0].port) as first, Link(secure[0].port) as second:
        third = Link(secure[1].port)
        servers = [f"localhost:{first.port}", f"localhost:{second.port}", third.address]
        results = eb.solve_many(problems(), servers=servers)
    assert [r.objective for r in results] == pytest.approx(range(1, 201), rel=1e-7)


def test_a_server_that_joins_late_with_the_wrong_name_gets_no_call(address, secure, monkeypatch):
    monkeypatch.setattr("eigenbridge._pool._probe", lambda members: [])
    pool = Pool([address, f"localhost:{secure[1].port}"])
    theirs = eb.submit(small_problem(), server=secure[1].address).id
    request = eb.v1.service_pb2.ListJobsRequest()
    for _ in range(50):
        listed = pool.call(lambda to: to.stub.ListJobs(request)).jobs
        assert theirs not in [each.id for each in listed]
    pool.close()
