"""What we rely on in Celery, kombu and redis-py. A failure here means that a pin has moved."""

import json
import subprocess

import pytest
from kombu import Connection

from settings import Settings
from solver.model import Model
from store import Store, Submission, UnavailableError
from store.connection import REPLY_SECONDS, connect
from store.scripts import QUEUE, TASK_NAME
from tests.support.stack import free_port
from tests.support.stack_redis import RedisServer
from worker.consumer import broker_settings


@pytest.fixture
def server(tmp_path):
    running = RedisServer(tmp_path)
    yield running
    running.kill()


def kombu_for(settings, **changes):
    broker = broker_settings(settings)
    options = {"transport_options": broker["broker_transport_options"] | changes}
    kombu = Connection(broker["broker_url"], ssl=broker.get("broker_use_ssl"), **options)
    return kombu.ensure_connection(max_retries=0)


def take_message(settings):
    with kombu_for(settings) as kombu:
        return kombu.channel().basic_get(QUEUE, no_ack=True)


def submit(settings):
    return Store(settings).submit(Submission(Model.build([1])), "ann")


def test_kombu_reads_our_message_which_carries_only_the_id(server):
    settings = Settings(redis_url=server.url)
    job = submit(settings)
    message = take_message(settings)
    assert message.headers["task"] == TASK_NAME
    assert json.loads(message.body) == [[job.id], {}, {}]


@pytest.mark.parametrize(
    ("changes", "traces"), [({}, set()), ({"ack_emulation": True}, {b"unacked", b"unacked_index"})]
)
def test_with_our_options_kombu_keeps_no_copy_of_a_message_to_deliver_again(
    server, changes, traces
):
    settings = Settings(redis_url=server.url)
    submit(settings)
    before = set(server.client.keys())
    with kombu_for(settings, **changes) as kombu:
        message = kombu.channel().basic_get(QUEUE)
        assert set(server.client.keys()) == before - {QUEUE.encode()} | traces
        message.ack()


def test_the_client_outlasts_a_restart_of_redis_without_an_error(server):
    settings = Settings(redis_url=server.url)
    store, job = Store(settings), submit(settings)
    store.health()
    server.kill()
    server.start()
    assert store.get(job.id, "ann") == job


def test_the_client_waits_longer_for_a_reply_than_the_default_of_redis_py(server):
    connection = connect(Settings(redis_url=server.url)).connection_pool.get_connection()
    assert connection.socket_timeout == REPLY_SECONDS > type(connection)().socket_timeout


def test_tls_is_used_only_with_a_certificate_that_is_trusted(tmp_path, system_program):
    key, certificate, port = tmp_path / "key", tmp_path / "certificate", free_port()
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    command = [system_program("openssl"), *request.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    flags = ["--tls-port", port, "--tls-cert-file", certificate, "--tls-key-file", key]
    program = system_program("redis-server")
    server = RedisServer(tmp_path, *flags, "--tls-auth-clients", "no", program=program)
    try:
        wary = Settings(redis_url=f"rediss://127.0.0.1:{port}")
        trusting = Settings(redis_url=f"{wary.redis_url}?ssl_ca_certs={certificate}")
        with pytest.raises(UnavailableError):
            submit(wary)
        with pytest.raises(Exception, match="CERTIFICATE_VERIFY_FAILED"):
            take_message(wary)
        assert submit(trusting).id in str(take_message(trusting).body)
    finally:
        server.kill()
