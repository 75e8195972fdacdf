import socket

from gunicorn.workers.ggevent import GeventWorker

from cli.gunicorn import PromptWorker


def test_replies_are_not_held_back_from_a_client_that_connected_during_the_start(monkeypatch):
    seen = []

    def serve(_worker, _listener, client, _address):
        seen.append(client.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY))

    monkeypatch.setattr(GeventWorker, "handle", serve)
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        socket.create_connection(listener.getsockname()),
    ):
        client, address = listener.accept()
        with client:
            object.__new__(PromptWorker).handle(listener, client, address)
    assert list(map(bool, seen)) == [True]
