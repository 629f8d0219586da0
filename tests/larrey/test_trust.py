import hashlib
import re
import ssl
from functools import partial

import pytest
from playwright.sync_api import expect, sync_playwright
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from larrey import trust
from tests.browser.chromium import environment_trusting, executable
from tests.larrey.probing import client
from tests.needs import ROOT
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


@pytest.mark.parametrize(
    ("accepted", "query", "heading"),
    [
        ("de-AT,de;q=0.9,en;q=0.8", "", "Dieses Gerät einrichten"),
        ("nl, en;q=0.5, FR-be;q=0.7", "", "Configurer cet appareil"),
        ("de", "?language=fr", "Configurer cet appareil"),
        ("pl", "?language=<b>", "Set up this device"),
        (";;q=x", "", "Set up this device"),
    ],
)
def test_the_page_is_in_the_devices_language_or_the_chosen_one(plain, accepted, query, heading):
    page = plain.get(f"/trust{query}", headers={"Accept-Language": accepted})
    assert f"<h1>{heading}</h1>" in page.text


@pytest.mark.parametrize("language", trust.WORDS)
def test_each_language_has_every_word_that_the_page_asks_for(language):
    template = (ROOT / "larrey/templates/trust.html").read_text(encoding="utf-8")
    words = trust.WORDS[language]
    assert set(words) == {"name", *re.findall(r"\bwords\.(\w+)", template)}
    steps = {id: len(device["steps"]) for id, device in words["devices"].items()}
    assert steps == dict.fromkeys(["android", "ios", "windows", "macos", "linux"], 3)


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
        if "CODE" in opened:
            page.get_by_role("link", name="Deutsch").click()
            link = page.get_by_role("link", name="Larrey öffnen")
            expect(link).to_have_attribute("href", server.url + onward)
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
