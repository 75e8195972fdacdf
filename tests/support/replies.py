"""What every reply of a kind must look like."""


def problem(reply, status):
    """The body of a refusal."""
    assert reply.status_code == status, reply.text
    assert reply.headers["Content-Type"] == "application/problem+json"
    body = reply.json()
    assert set(body) == {"type", "title", "status", "detail", "errors"}
    assert body["status"] == status
    if status in (429, 503):
        assert int(reply.headers["Retry-After"]) > 0
    return body


def accepted(reply):
    """The job of a 202."""
    assert reply.status_code == 202, reply.text
    job = reply.json()
    assert reply.headers["Location"] == job["links"]["self"] == f"/v1/jobs/{job['id']}"
    return job


def solved(http, model=None, content=None, **query):
    """The job, once it is done."""
    reply = http.post("/v1/jobs", json=model, content=content, params={"wait": 60, **query})
    assert reply.status_code == 200, reply.text
    job = reply.json()
    assert job["state"] == "done", job["error"]
    return job
