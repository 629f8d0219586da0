import errno
import json
import socket
from contextlib import ExitStack
from http.client import HTTPResponse

import pytest
from twisted.internet.task import Clock
from twisted.internet.testing import StringTransport
from websockets.exceptions import ConnectionClosed

from larrey.network.doorway import FIRST_BYTE_SECONDS, Doorway
from larrey.network.sockets import MOST_UNREAD_MESSAGES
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


@pytest.mark.parametrize(
    ("line", "headers", "cause"),
    [
        ("GET /?name=Müller".encode(), b"", "percent-encoded"),
        (b"GET /two words", b"", "percent-encoded"),
        (b"POST /", b"Content-Length: -1\r\n", "the length of its body"),
        (b"GET /", b"Cookie: %s\r\n" % (b"x" * 17_000), "larger than 16 KiB"),
        (b"GET /", b"Cookie: %s\r\n" % (b"x" * 9000) * 2, "larger than 16 KiB"),
        (b"GET /", b"A: b\r\n" * 501, "more than 500 headers"),
    ],
    ids=["utf-8", "space", "length", "long line", "long lines", "many lines"],
)
def test_what_cannot_be_parsed_gets_our_error(server, line, headers, cause):
    with begin(server, line, headers) as connection:
        answer = HTTPResponse(connection)
        answer.begin()
        error = json.load(answer)["error"]
    assert (answer.status, error["code"]) == (400, "invalid")
    assert cause in error["message"]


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
        assert eventually(lambda: http.get("/").json()["outcomes"].get("flood")) == "held back"
        error = eventually(lambda: stalled.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR))
        assert error == errno.ECONNRESET


def test_a_download_that_nobody_reads_is_cut_and_its_application_ends(server, http):
    with begin(server, b"GET /download", b"") as stalled:
        outcome = eventually(lambda: http.get("/").json()["outcomes"].get("download"))
        assert outcome == "http.disconnect"
        assert stalled.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR) == errno.ECONNRESET


def test_a_socket_is_not_closed_for_its_age(server):
    with open_socket(server, "/old") as connection:
        assert connection.recv() == "still open"


def test_a_client_that_says_more_than_is_read_is_closed(server):
    with open_socket(server, "/deaf") as connection:
        for _ in range(MOST_UNREAD_MESSAGES + 1):
            connection.send("hello")
        assert close_code(connection) == 1008


def test_a_failure_in_a_connection_is_logged_and_a_bad_handshake_is_none(server):
    with begin(server, b"GET /echo", b"Upgrade: websocket\r\n") as connection:
        assert connection.recv(4096).startswith(b"HTTP/1.1 400 ")
    with open_socket(server, "/break") as connection:
        connection.recv()
        connection.ping()
        eventually(lambda: "ZeroDivisionError" in server.output)
    assert server.output.count("A connection failed") == 1


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("/close/4401", 4401),
        ("/close/1013", 1013),
        ("/return", 1000),
        ("/cancelled", 1001),
        ("/fail", 1011),
    ],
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
