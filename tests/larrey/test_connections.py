import errno
import json
import socket
from contextlib import ExitStack

import pytest
from twisted.internet.task import Clock
from twisted.internet.testing import StringTransport
from websockets.exceptions import ConnectionClosed

from larrey.network.doorway import FIRST_BYTE_SECONDS, Doorway
from tests.larrey.probing import client, open_socket, probe_server
from tests.servers import eventually

LIMIT = 1024 * 1024
UPGRADE = (
    b"Upgrade: websocket\r\nConnection: Upgrade\r\n"
    b"Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13\r\n"
)


@pytest.fixture(scope="module", params=[False, True], ids=["plain", "tls"])
def server(request, tmp_path_factory):
    with probe_server(tmp_path_factory.mktemp("data"), tls=request.param) as server:
        yield server


@pytest.fixture
def http(server):
    with client(server) as http:
        yield http


def begin(server, line, headers):
    connection = socket.create_connection(("127.0.0.1", server.port), timeout=60)
    if server.tls:
        connection = server.ssl_context.wrap_socket(connection, server_hostname="localhost")
    connection.sendall(
        b"%s HTTP/1.1\r\nHost: localhost:%d\r\n%s\r\n" % (line, server.port, headers)
    )
    return connection


def close_code(connection):
    with pytest.raises(ConnectionClosed) as closed:
        connection.recv()
    return closed.value.rcvd and closed.value.rcvd.code


def test_a_body_at_the_limit_arrives_whole(http):
    assert http.post("/", content=bytes(LIMIT)).json()["size"] == LIMIT


@pytest.mark.parametrize("chunked", [False, True])
@pytest.mark.parametrize("size", [LIMIT + 1, 20 * LIMIT])
def test_a_body_over_the_limit_gets_our_error(http, size, chunked):
    response = http.post("/", content=iter([bytes(size)]) if chunked else bytes(size))
    assert response.status_code == 413
    assert response.json() == {
        "error": {"code": "too_large", "message": "The body is larger than 1 MiB."}
    }
    assert http.get("/").status_code == 200


@pytest.mark.parametrize("expect", [b"", b"Expect: 100-continue\r\n"])
def test_a_huge_body_is_refused_before_it_is_sent(server, expect):
    with begin(server, b"POST /", b"Content-Length: 99999999999\r\n" + expect) as connection:
        assert connection.recv(1024).startswith(b"HTTP/1.1 413 ")


def test_a_chunked_body_reaches_the_application_with_its_length(http):
    assert http.post("/", content=iter([b"abc", b"de"])).json()["length"] == "5"


def test_a_broken_form_is_left_for_the_application_to_judge(http):
    headers = {"Content-Type": "multipart/form-data; boundary=edge"}
    assert http.post("/", content=b"no parts", headers=headers).json()["size"] == 8


def test_a_client_cannot_claim_another_address_scheme_or_root(server, http):
    claims = {"X-Forwarded-For": "10.1.2.3", "X-Forwarded-Proto": "https", "Daphne-Root-Path": "/x"}
    seen = http.get("/", headers=claims).json()
    assert (seen["client"], seen["root_path"]) == ("127.0.0.1", "")
    assert seen["scheme"] == ("https" if server.tls else "http")


def test_a_socket_knows_whether_it_is_encrypted(server):
    with open_socket(server, "/echo") as connection:
        assert json.loads(connection.recv())["scheme"] == ("wss" if server.tls else "ws")


@pytest.mark.parametrize("message", ["x" * 4097, ["x" * 3000] * 2], ids=["whole", "in parts"])
def test_a_long_incoming_message_ends_the_socket(server, message):
    with open_socket(server, "/echo") as connection:
        connection.recv()
        connection.send("x" * 4096)
        assert len(connection.recv()) == 4096
        with pytest.raises(ConnectionClosed):  # noqa: PT012
            connection.send(message)
            connection.recv()


def test_a_reader_gets_far_more_than_the_buffer_holds_in_order(server):
    with open_socket(server, "/count/300") as connection:
        assert [int(connection.recv()) for _ in range(300)] == list(range(300))


def test_a_stalled_reader_holds_back_send_and_is_dropped_when_it_times_out(server, http):
    with begin(server, b"GET /flood", UPGRADE) as stalled:
        assert eventually(lambda: http.get("/").json()["outcomes"]) == {"flood": "held back"}
        error = eventually(lambda: stalled.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR))
        assert error == errno.ECONNRESET


@pytest.mark.parametrize(
    ("path", "code"),
    [("/close/4401", 4401), ("/close/1013", 1013), ("/return", 1000), ("/fail", 1011)],
)
def test_a_socket_closes_with_its_application(server, path, code):
    with open_socket(server, path) as connection:
        assert close_code(connection) == code


def test_a_closed_socket_lets_go_of_its_connection(server):
    with begin(server, b"GET /echo", UPGRADE) as connection:
        assert connection.recv(4096).startswith(b"HTTP/1.1 101 ")
        connection.sendall(b"\x88\x80\0\0\0\0")
        while connection.recv(4096):
            pass


def test_many_silent_connections_keep_nobody_out(server, http):
    with ExitStack() as stack:
        for _ in range(200):
            stack.enter_context(socket.create_connection(("127.0.0.1", server.port)))
        assert http.get("/").status_code == 200


def test_a_connection_that_never_speaks_is_dropped():
    clock, transport, doorway = Clock(), StringTransport(), Doorway(None, None)
    transport.setTcpNoDelay = transport.setTcpKeepAlive = lambda enabled: None
    doorway.callLater = clock.callLater
    doorway.makeConnection(transport)
    clock.advance(FIRST_BYTE_SECONDS - 1)
    assert not transport.disconnecting
    clock.advance(1)
    assert transport.disconnecting
