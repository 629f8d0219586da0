"""On the address alone: nothing here looks a name up or connects."""

import socket

import pytest

from webapi.destinations import Destination, permitted


@pytest.fixture(autouse=True)
def no_network(monkeypatch):
    for name in ("socket", "getaddrinfo", "gethostbyname"):
        monkeypatch.delattr(socket, name)


@pytest.mark.parametrize(
    "host",
    [
        "169.254.1.2",
        "169.254.1.2.",
        "good.example@169.254.1.2:8080",
        "2851995906",
        "0xA9FE0102",
        "0xa9.0xfe.1.2",
        "0251.0376.01.02",
        "169.254.258",
        "169.16646402",
        "[fe80::1]",
        "[FEBF:0:0:0:0:0:0:1]",
        "[fe80::1%25eth0]",
        "[::ffff:169.254.1.2]",
        "[::ffff:a9fe:102]",
        "[::ffff:0:a9fe:102]",
        "[::169.254.1.2]",
        "[64:ff9b::a9fe:102]",
        "[2002:a9fe:102::1]",
        "[2001:0:c000:201::5601:fefd]",
    ],
)
def test_a_link_local_address_is_refused_in_every_spelling(host):
    with pytest.raises(ValueError, match="link-local"):
        Destination.of(f"http://{host}/hook")


@pytest.mark.parametrize(
    "url",
    [
        "",
        "example.org/hook",
        "ftp://example.org/",
        "https:///hook",
        "https://example.org:0/",
        "https://example.org:70000/",
        "https://example..org/",
        "https://[::1/",
        "https://example.org/a b",
        "https://example.org/\r\nHost: other",
        "http://169%2e254.1.2/",
        "http://169\u3002254\u30021\u30022/",
    ],
)
def test_what_is_not_plainly_an_address_is_refused(url):
    with pytest.raises(ValueError, match="must be like"):
        Destination.of(url)


@pytest.mark.parametrize("host", ["10.0.0.7", "169.255.0.1", "[fd00::7]:8443", "his_1.local"])
def test_a_hospitals_own_network_is_allowed_and_credentials_are_not_shown(host):
    assert Destination.of(f"https://me:pw@{host}/in?key=1").shown == f"https://{host}/in"


def test_of_a_names_addresses_only_those_that_are_not_link_local_are_used():
    link_local = ["169.254.1.2", "fe80::1%eth0", "::ffff:169.254.1.2"]

    assert permitted(link_local) == []
    assert permitted([*link_local, "10.0.0.7", "fd00::7"]) == ["10.0.0.7", "fd00::7"]
