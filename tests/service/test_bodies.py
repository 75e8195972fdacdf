import bz2
import gzip
import json

import pytest

from tests.support.json_models import FURNITURE
from tests.support.replies import accepted, problem
from tests.support.stack_redis import job_keys

JSON = json.dumps(FURNITURE).encode()
MPS = b"""NAME furniture
ROWS
 N profit
 L wood
 L labour
COLUMNS
 tables profit -10 wood 2
 tables labour 1
 chairs profit -15 wood 1
 chairs labour 3
RHS
 rhs wood 1600 labour 1200
ENDATA
"""
SIZE = {"variables": 2, "constraints": 2, "nonzeros": 4}


@pytest.mark.parametrize(
    "content_type",
    [
        "application/x-www-form-urlencoded",
        "application/json",
        "multipart/form-data; boundary=b",
        "",
    ],
)
@pytest.mark.parametrize("body", [JSON, gzip.compress(MPS), bz2.compress(JSON)], ids=len)
def test_the_content_tells_the_format_whatever_its_type_claims(api, body, content_type):
    reply = api.post("/v1/jobs", content=body, headers={"Content-Type": content_type})
    assert accepted(reply)["size"] == SIZE


@pytest.mark.parametrize("filename", ["model.mps.gz", None])
def test_a_model_may_come_as_the_form_field_file(api, filename):
    reply = api.post("/v1/jobs", files={"file": (filename, gzip.compress(MPS))})
    assert accepted(reply)["size"] == SIZE


def test_a_form_of_many_chunks_is_read_whole(api):
    padded = MPS.replace(b"ROWS", b"* padding\r\n" * 600_000 + b"ROWS")
    assert accepted(api.post("/v1/jobs", files={"file": padded}))["size"] == SIZE


def test_a_form_that_is_sent_again_is_the_same_request_despite_its_new_boundary(api):
    replies = [
        api.post("/v1/jobs", files={"file": MPS}, headers={"Idempotency-Key": "k"}) for _ in "12"
    ]
    assert accepted(replies[0])["id"] == accepted(replies[1])["id"]


def test_an_option_in_a_form_is_refused_and_not_ignored(api):
    reply = api.post("/v1/jobs", files={"file": MPS}, data={"sense": "max"})
    assert "query string" in problem(reply, 400)["detail"]


@pytest.mark.parametrize(
    "body",
    [
        b"--b--\r\n",
        b"--b\r\nno header\r\n\r\nx\r\n--b--\r\n",
        b'--b\r\nContent-Disposition: form-data; name="file"\r\n\r\n' + MPS,
        b'--b\r\nContent-Disposition: form-data; name="\xff"\r\n\r\n\r\n--b--\r\n',
        b"--b\r\nContent-Disposition: form-data\r\n\r\n\r\n--b--\r\n",
    ],
    ids=len,
)
def test_a_broken_form_is_unreadable(api, body):
    headers = {"Content-Type": "multipart/form-data; boundary=b"}
    problem(api.post("/v1/jobs", content=body, headers=headers), 400)


@pytest.mark.parametrize(
    ("body", "status", "place"),
    [
        (b"", 400, {"pointer": ""}),
        (b'{"objective":\n{', 400, {"line": 2}),
        (b'{"objective": {"x": true}}', 422, {"pointer": "/objective/x"}),
        (MPS.replace(b"chairs labour", b"chairs labor"), 422, {"line": 10}),
        (b"[" * 99, 413, {"line": 1}),
    ],
    ids=str,
)
def test_a_refusal_says_where_and_stores_nothing(api, valkey, body, status, place):
    refusal = problem(api.post("/v1/jobs", content=body), status)
    [fault] = refusal["errors"]
    assert fault.pop("message") in refusal["detail"]
    assert fault == place
    assert not job_keys(valkey.client)


@pytest.mark.parametrize("body", [JSON, MPS], ids=["json", "mps"])
def test_text_whose_encoding_had_to_be_guessed_draws_a_warning(api, body):
    guessed = body.replace(b"wood", "木材".encode("gbk"))
    [warning] = accepted(api.post("/v1/jobs", content=guessed))["warnings"]
    assert "UTF-8" in warning


def test_the_format_parameter_overrides_the_content(api):
    assert "not valid JSON" in problem(api.post("/v1/jobs?format=json", content=MPS), 400)["detail"]


@pytest.mark.parametrize(
    ("setting", "size"),
    [("max_rows", 2), ("max_columns", 2), ("max_nonzeros", 4), ("max_name_length", 9)],
)
@pytest.mark.parametrize("body", [JSON, MPS], ids=["json", "mps"])
def test_each_setting_limits_each_format(connect, body, setting, size):
    accepted(connect(**{setting: size}).post("/v1/jobs", content=body))
    smaller = 5 if setting == "max_name_length" else size - 1
    problem(connect(**{setting: smaller}).post("/v1/jobs", content=body), 413)


@pytest.mark.parametrize("setting", ["max_body_bytes", "max_unpacked_bytes"])
def test_a_body_may_reach_its_limit_but_not_pass_it(connect, setting):
    api = connect(**{setting: len(JSON)})
    accepted(api.post("/v1/jobs", content=JSON))
    assert str(len(JSON)) in problem(api.post("/v1/jobs", content=JSON + b" "), 413)["detail"]
