import json
import re
import signal
import socket
import ssl
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime

import httpx
import pytest
from django.core.management import CommandError, call_command

from larrey.network import certificates
from tests.clients import Client
from tests.larrey.probing import client, open_socket, probe_server
from tests.servers import Server, eventually, free_port


def test_an_empty_folder_serves_and_invites_the_first_administrator_until_there_is_one(tmp_path):
    with Server(tmp_path / "new", python=sys.executable) as server:
        first_run = server.output
        assert server.run("user", "add", "ada", "--role", "admin", "--token").returncode == 0
    assert re.search(rf"{server.url}/setup#\w+", first_run)
    assert str(tmp_path) in first_run
    assert "Tablets need HTTPS" in first_run
    with server:
        second_run = server.output.removeprefix(first_run)
    assert server.url in second_run
    assert "/setup" not in second_run


def test_the_authority_survives_a_kill(tmp_path):
    with Server(tmp_path, tls=True) as server, client(server) as trusting_the_first:
        server.kill()
        server.start()
        assert trusting_the_first.get("/healthz").status_code == 200


def test_a_terminal_without_unicode_gets_its_banner(tmp_path):
    with Server(tmp_path / "données", env={"PYTHONIOENCODING": "ascii"}) as server:
        assert "##" in server.output
        assert "donn\\xe9es" in server.output


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_cleanly_whatever_is_connected(tmp_path, how):
    with (
        probe_server(tmp_path) as server,
        socket.create_connection(("127.0.0.1", server.port)) as unfinished,
    ):
        unfinished.sendall(b"GET / HTTP/1.1\r\n")
        with open_socket(server, "/echo"):
            assert server.stop(how) == 0
    assert "The exit handlers ran." in server.output
    assert "Traceback" not in server.output


def test_a_signal_ends_it_also_in_the_middle_of_requests(tmp_path):
    answers = []

    def ask_until_it_is_gone():
        with suppress(httpx.TransportError), Client(server.url) as visitor:
            for _ in range(10_000):
                answers.append(visitor.get("/site"))

    with ThreadPoolExecutor(10) as threads, Server(tmp_path) as server:
        for _ in range(10):
            threads.submit(ask_until_it_is_gone)
        eventually(lambda: len(answers) > 30)

        assert server.stop() == 0


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as occupant:
        port = occupant.getsockname()[1]
        result = Server(tmp_path).run("serve", "--host", "127.0.0.1", "--port", port)
    assert result.returncode == 1
    assert f"port {port}: the port is in use" in result.stderr
    assert "Traceback" not in result.stderr
    assert result.stdout == ""


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["--port", "65536"], "between 1 and 65535"),
        (["--port", "0"], "between 1 and 65535"),
        (["--port", "many"], "invalid int value"),
        (["--host", "a..b"], "neither an address nor a known name"),
        (["--cert", "x.pem"], "go together"),
        (["--cert", "x.pem", "--key", "y.pem", "--http"], "uses no certificate"),
        (["--cert", "missing.pem", "--key", "missing.pem"], "Cannot read missing.pem"),
        (["--cert", __file__, "--key", __file__], "PEM form"),
    ],
)
def test_bad_options_are_explained(args, cause):
    with pytest.raises(CommandError, match=cause):
        call_command("serve", "--host", "127.0.0.1", *args)


def test_a_bad_name_is_explained(settings):
    settings.STABLE_NAME = "example.org"
    with pytest.raises(CommandError, match="LARREY_NAME must be"):
        call_command("serve", "--host", "127.0.0.1", "--port", free_port())


def test_behind_a_proxy_only_the_proxys_own_entries_count(tmp_path):
    headers = {"X-Forwarded-For": "10.6.6.6, 10.1.2.3", "X-Forwarded-Proto": "https"}
    with probe_server(tmp_path, args=["--behind-proxy"]) as server, client(server) as http:
        seen = http.get("/", headers=headers).json()
        assert (seen["client"], seen["scheme"]) == ("10.1.2.3", "https")
        with open_socket(server, "/echo", additional_headers=headers) as connection:
            seen = json.loads(connection.recv())
        assert (seen["client"], seen["scheme"]) == ("10.1.2.3", "wss")
        seen = http.get("/", headers={"X-Forwarded-For": "unknown"}).json()
        assert (seen["client"], seen["scheme"]) == ("127.0.0.1", "http")
    assert "Warning" not in server.output


def test_a_given_certificate_is_served_and_its_renewal_needs_no_restart(tmp_path):
    authority, file = certificates.new_authority(), tmp_path / "given.pem"

    def renew():
        leaf = certificates.issue(authority, ["medic.local", "127.0.0.1"], datetime.now(UTC))
        file.write_bytes(leaf.private_pem)
        return leaf.public_pem.decode()

    first = renew()
    server = Server(tmp_path / "data", tls=True, args=["--cert", file, "--key", file])
    server.authority_file = tmp_path / "outside-authority.pem"
    server.authority_file.write_bytes(authority.public_pem)
    with server, client(server, plain=True) as http:
        address = ("127.0.0.1", server.port)
        assert ssl.get_server_certificate(address) == first
        second = renew()
        eventually(lambda: ssl.get_server_certificate(address) == second)
        assert "Download certificate" not in http.get("/trust").text
        assert http.get("/trust/larrey-ca.crt").status_code == 404
    assert not (server.data_folder / "tls").exists()
