from ipaddress import ip_address

import ifaddr
import pytest

from larrey.network import Site, interfaces, stable_name
from larrey.network.addresses import public_origins
from larrey.network.stable_name import StableName


@pytest.fixture
def outward(monkeypatch):
    def outward(bound, **adapters):
        found = [
            ifaddr.Adapter(name, name, [ifaddr.IP((ip, 0, 0) if ":" in ip else ip, 24, name)])
            for name, ip in adapters.items()
        ]
        monkeypatch.setattr(ifaddr, "get_adapters", lambda: found)
        return [str(address) for address in interfaces.outward_addresses(ip_address(bound))]

    return outward


def test_the_wifi_comes_first_and_what_no_tablet_reaches_is_left_out(outward):
    assert outward(
        "0.0.0.0",
        lo="127.0.0.1",
        docker0="172.17.0.1",
        eth0="169.254.3.4",
        eth1="fd00::1",
        tun0="10.8.0.2",
        wlan0="192.168.1.20",
    ) == ["192.168.1.20", "10.8.0.2"]


def test_a_self_assigned_address_serves_when_there_is_no_other(outward):
    assert outward("0.0.0.0", eth0="169.254.3.4") == ["169.254.3.4"]


def test_ipv6_is_offered_only_where_it_is_listened_on(outward):
    assert outward("::", a="fd00::1", b="fe80::1", c="10.0.0.1") == ["10.0.0.1", "fd00::1"]


def test_a_listener_on_one_address_is_reached_there_alone(outward):
    assert outward("10.0.0.1", wlan0="192.168.1.20") == ["10.0.0.1"]
    assert outward("127.0.0.1", wlan0="192.168.1.20") == []


def test_origins_are_written_as_a_browser_writes_them():
    site = Site(port=443, tls=True, local_host="::1", public_hosts=("larrey.local", "fd00::1"))
    assert site.origins == ["https://larrey.local", "https://[fd00::1]"]
    assert site.trust_url == "http://[fd00::1]:443/trust"


def test_there_are_no_origins_without_a_server():
    assert public_origins() == []


def test_a_failure_of_mdns_costs_the_name_and_one_warning(monkeypatch, tmp_path, caplog):
    def refuse(**options):
        raise OSError("no multicast here")

    monkeypatch.setattr(stable_name, "Zeroconf", refuse)
    name = StableName("", tmp_path, port=8443, tls=True)
    assert [name.announce([ip_address("10.0.0.1")]) for _ in range(3)] == [None] * 3
    assert caplog.text.count("no multicast here") == 1
