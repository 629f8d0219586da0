import hashlib
import ssl
from functools import partial

import pytest
from playwright.sync_api import expect, sync_playwright
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.browser.chromium import environment_trusting, executable
from tests.larrey.probing import client
from tests.servers import Server


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("data"), tls=True) as server:
        yield server


@pytest.fixture
def plain(server):
    with client(server, plain=True) as http:
        yield http


@pytest.fixture
def launch():
    with sync_playwright() as playwright:
        yield partial(playwright.chromium.launch, executable_path=executable(playwright))


def test_plain_http_on_the_tls_port_explains_itself_and_gives_the_certificate(server, plain):
    page = plain.get("/", follow_redirects=True)
    assert page.url.path == "/trust"
    assert "no camera, no location and no way to work offline" in page.text
    assert f'href="{server.url}/"' in page.text

    download = plain.get("/trust/larrey-ca.crt").text
    assert "PRIVATE" not in download
    assert download == server.authority_file.read_text()
    fingerprint = hashlib.sha256(ssl.PEM_cert_to_DER_cert(download)).digest().hex(":").upper()
    assert fingerprint in page.text
    assert fingerprint in server.output


@pytest.mark.parametrize("path", ["/join", "/sw.js", "/trust/", "/static/x.css"])
def test_nothing_else_is_served_in_the_clear(plain, path):
    assert plain.get(path).headers["location"].startswith("/trust?next=")


@pytest.mark.parametrize(
    ("method", "path"),
    [("GET", "/api/v1/incidents"), ("GET", "/healthz"), ("POST", "/api/v1/x"), ("POST", "/trust")],
)
def test_a_program_is_told_the_cause_and_not_redirected(plain, method, path):
    response = plain.request(method, path, headers={"X-Forwarded-Proto": "https"})
    assert response.status_code == 403
    assert "plain HTTP" in response.json()["error"]["message"]


def test_a_plain_socket_is_refused(server):
    with (
        pytest.raises(InvalidStatus, match="403"),
        connect(f"ws://127.0.0.1:{server.port}/trust", proxy=None),
    ):
        pass


def test_the_page_leads_only_to_this_server_whatever_host_is_claimed(plain):
    assert "example.org" not in plain.get("/trust", headers={"Host": "example.org"}).text


def test_without_tls_the_page_asks_for_a_restart(tmp_path):
    with Server(tmp_path) as server, client(server) as http:
        assert "restarted without <code>--http</code>" in http.get("/trust").text
        assert http.get("/trust/larrey-ca.crt").status_code == 404


def test_the_way_on_keeps_the_path_and_never_leaves_the_server(server, launch):
    chromium = launch()
    for opened, onward in {
        "/trust#/join#CODE": "/join#CODE",
        "/join#CODE": "/join#CODE",
        "/trust#//elsewhere.invalid": "/",
        "/trust?next=@elsewhere.invalid": "/",
        "/trust?next=/%5Celsewhere.invalid": "/",
    }.items():
        page = chromium.new_page()
        page.goto(f"http://127.0.0.1:{server.port}{opened}")
        link = page.get_by_role("link", name="Open Larrey")
        assert link.get_attribute("href") == server.url + onward
        expect(page.get_by_role("link", name="Download certificate")).to_be_visible()
        page.close()


def test_chromium_accepts_the_installed_certificate_and_skips_the_steps(server, launch, tmp_path):
    page = launch(env=environment_trusting(server.authority_file, tmp_path)).new_page()

    page.goto(f"http://127.0.0.1:{server.port}/")
    page.get_by_role("heading", name="This device is ready").wait_for()
    page.get_by_role("link", name="Show the steps").click()
    page.get_by_role("link", name="Download certificate").wait_for()
    page.goto(f"http://127.0.0.1:{server.port}/join#CODE", wait_until="commit")
    page.wait_for_url(f"{server.url}/join**", wait_until="commit")
    assert page.goto(f"https://localhost:{server.port}/healthz").ok
