import pytest

from tests.support.json_models import FURNITURE
from tests.support.replies import accepted, problem

KEYS = ("a" * 20, "b" * 20)
FIRST, SECOND = ({"Authorization": f"Bearer {key}"} for key in KEYS)
OWN_APP = "https://app.example"


def submit(api, headers):
    return api.post("/v1/jobs", json=FURNITURE, headers=headers)


@pytest.mark.parametrize(
    "header", ["", "Bearer", f"Bearer {KEYS[0][:-1]}", f"Basic {KEYS[0]}", KEYS[0]]
)
def test_every_route_under_v1_needs_a_known_key(connect, header):
    api = connect(api_keys=KEYS)
    for path, methods in api.get("/openapi.json").json()["paths"].items():
        for method in methods.keys() - {"parameters"} if path.startswith("/v1") else ():
            reply = api.request(method, path, headers={"Authorization": header})
            problem(reply, 401)
            assert reply.headers["WWW-Authenticate"] == "Bearer"


@pytest.mark.parametrize("path", ["/", "/healthz", "/metrics", "/openapi.json", "/docs"])
def test_nothing_else_needs_a_key(connect, path):
    assert connect(api_keys=KEYS).get(path).status_code == 200


def test_a_key_sees_only_its_own_jobs(connect):
    api = connect(api_keys=KEYS)
    links = accepted(submit(api, FIRST | {"Idempotency-Key": "k"}))["links"]
    assert api.get("/v1/jobs", headers=SECOND).json()["jobs"] == []
    for name, link in links.items():
        problem(api.request("POST" if name == "cancel" else "GET", link, headers=SECOND), 404)
    problem(api.delete(links["self"], headers=SECOND), 404)
    assert accepted(submit(api, SECOND | {"Idempotency-Key": "k"}))["links"] != links
    assert api.get(links["self"], headers=FIRST).json()["state"] == "queued"


def test_each_key_has_its_own_quota(connect):
    api = connect(api_keys=KEYS, max_queued_jobs=1)
    job = accepted(submit(api, FIRST))
    problem(submit(api, FIRST), 429)
    accepted(submit(api, SECOND))
    api.post(job["links"]["cancel"], headers=FIRST)
    accepted(submit(api, FIRST))


@pytest.mark.parametrize("origin", ["https://evil.example", "null", "http://127.0.0.1:9999"])
def test_without_keys_a_foreign_page_is_refused(api, origin):
    reply = submit(api, {"Origin": origin})
    assert "FARKAS_ALLOWED_ORIGINS" in problem(reply, 403)["detail"]
    assert "Access-Control-Allow-Origin" not in reply.headers
    assert api.get("/v1/jobs").json()["jobs"] == []


@pytest.mark.parametrize(
    "host", ["evil.example:8000", "localhost.evil.example", "127.0.0.1.evil.example"]
)
def test_without_keys_a_name_that_was_pointed_here_is_refused(api, host):
    reply = submit(api, {"Host": host, "Origin": f"http://{host}"})
    assert "FARKAS_ALLOWED_HOSTS" in problem(reply, 403)["detail"]


@pytest.mark.parametrize(
    "host", ["127.0.0.1:8000", "LocalHost:8000", "[::1]:8000", "solver.example"]
)
def test_the_services_own_page_is_served_under_each_of_its_names(connect, host):
    api = connect(allowed_hosts=("solver.example",))
    accepted(submit(api, {"Host": host, "Origin": f"http://{host}"}))


def test_with_keys_any_name_will_do_unless_names_are_listed(connect):
    headers = FIRST | {"Host": "solver.example"}
    accepted(submit(connect(api_keys=KEYS), headers))
    problem(submit(connect(api_keys=KEYS, allowed_hosts=("other.example",)), headers), 403)


def test_an_allowed_origin_passes_its_preflight_and_may_read_the_reply(connect):
    api = connect(api_keys=KEYS, allowed_origins=(OWN_APP,))
    preflight = api.options("/v1/jobs", headers={"Origin": OWN_APP})
    assert "Authorization" in preflight.headers["Access-Control-Allow-Headers"]
    for reply in (preflight, submit(api, FIRST | {"Origin": OWN_APP})):
        assert (reply.is_success, reply.headers["Access-Control-Allow-Origin"]) == (True, OWN_APP)
    other = submit(api, FIRST | {"Origin": "https://other.example"})
    assert "Access-Control-Allow-Origin" not in other.headers
