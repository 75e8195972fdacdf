"""Receiving a body, whatever its content type claims: curl labels every file a form."""

import hashlib
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import gevent
from flask import g, request
from werkzeug.sansio import multipart

from formats.text import is_packed
from schemas.errors import describe
from service import context
from service.errors import ProblemError
from service.offload import offload_if

T = TypeVar("T")

CHUNK_BYTES = 2**20
CHUNK_SECONDS = 120
LIGHT_BYTES = 2**14
BODIES_AT_ONCE = 2
"""A process holds no more in memory than this many bodies of the largest size."""


class _Held:
    """The bytes of all the bodies that this process is receiving or reading."""

    total = 0


def read_body(read: Callable[[bytes], T]) -> T:
    """Give `read` the body, or its multipart field `file`, off the event loop if it is heavy."""
    with _received() as body:
        boundary = request.mimetype_params.get("boundary") if _is_multipart() else None
        wants_digest = "HTTP_IDEMPOTENCY_KEY" in request.environ
        data = body
        if boundary:
            data = offload_if(len(body) > LIGHT_BYTES, _file_in, body, boundary.encode())

        def work() -> T:
            if wants_digest:
                g.body_digest = hashlib.sha256(data).hexdigest()
            return read(data)

        # A few bytes can unpack to many, or declare a matrix of a huge shape.
        return offload_if(len(data) > LIGHT_BYTES or is_packed(data) or b"shape" in data, work)


def body_digest() -> str:
    """Of what `read_body` read, in a request with an Idempotency-Key."""
    return str(g.get("body_digest", ""))


def _is_multipart() -> bool:
    return str(request.environ.get("CONTENT_TYPE", "")).lower().startswith("multipart/")


@contextmanager
def _received() -> Iterator[bytes]:
    most, promised = context.settings().max_body_bytes, request.content_length or 0
    buffer, size = io.BytesIO(), 0
    try:
        while max(size, promised) <= most and (chunk := _next_chunk(size, promised)):
            size += buffer.write(chunk)
            _Held.total += len(chunk)
            if size > LIGHT_BYTES and _Held.total > BODIES_AT_ONCE * max(most, 64 * CHUNK_BYTES):
                raise ProblemError(503, "The server is busy with large uploads. Try again shortly.")
        if max(size, promised) > most:
            raise ProblemError(
                413, f"The body is larger than the limit of {most:,} bytes. Pack it with gzip."
            )
        if size < promised:
            raise ProblemError(400, f"The body ends after {size:,} of its {promised:,} bytes.")
        yield buffer.getvalue()
    finally:
        _Held.total -= size


def _next_chunk(received: int, promised: int) -> bytes:
    environ = request.environ
    wanted = min(promised - received, CHUNK_BYTES)
    if not promised:
        wanted = CHUNK_BYTES if environ.get("wsgi.input_terminated") else 0
    if not wanted:
        return b""
    if received:
        gevent.sleep(0)  # reading from a fast client never blocks, so it never yields
    try:
        with gevent.Timeout(CHUNK_SECONDS, TimeoutError):
            chunk: bytes = environ["wsgi.input"].read(wanted)
    except MemoryError:
        raise
    except Exception as error:  # the server's own errors share no base class
        raise ProblemError(400, "The body broke off or stalled. Send it again.") from error
    return chunk


def _file_in(body: bytes, boundary: bytes) -> bytes:
    if b"--" + boundary not in body:
        return body
    file: io.BytesIO | None = None
    for event in _parts(body, boundary):
        if isinstance(event, multipart.Field | multipart.File):
            if event.name != "file" or file is not None:
                raise ProblemError(
                    400,
                    f"The form cannot take this field {describe(event.name)}. Send the model as "
                    'the one field "file", and options in the query string.',
                )
            file = io.BytesIO()
        elif isinstance(event, multipart.Data) and file is not None:
            file.write(event.data)
    if file is None:
        raise ProblemError(400, 'The form has no field "file". With curl, use -F file=@FILE.')
    return file.getvalue()


def _parts(body: bytes, boundary: bytes) -> Iterator[multipart.Event]:
    decoder = multipart.MultipartDecoder(boundary, max_form_memory_size=4 * CHUNK_BYTES)
    starts = iter(range(0, len(body), CHUNK_BYTES))
    try:
        while not isinstance(event := decoder.next_event(), multipart.Epilogue):
            if isinstance(event, multipart.NeedData):
                start = next(starts, None)
                decoder.receive_data(None if start is None else body[start : start + CHUNK_BYTES])
            else:
                yield event
    except ValueError as error:
        raise ProblemError(400, "The multipart form is malformed or cut short.") from error
