from contextlib import ExitStack

import pytest

from tests.larrey.scene import Laptop, Tablet
from tests.servers import eventually

OK = "HTTP/1.0 200"


@pytest.fixture
def tablet():
    with ExitStack() as stack:
        yield Tablet(stack)


def test_after_the_address_changes_the_name_follows_and_tls_verifies_for_both(tablet, tmp_path):
    laptop = Laptop(tablet, tmp_path / "data", "192.168.7.10").serve()
    assert "https://larrey.local:8443" in laptop.output
    assert tablet.resolve("larrey.local") == "192.168.7.10"
    assert tablet.fetch(laptop, "192.168.7.10", host="larrey.local").startswith(OK)

    laptop.move_to("192.168.7.77")
    laptop.says("at: https://larrey.local:8443, https://192.168.7.77:8443")
    assert tablet.resolve("larrey.local") == "192.168.7.77"
    assert tablet.fetch(laptop, "192.168.7.77", host="larrey.local").startswith(OK)
    page = tablet.fetch(laptop, "192.168.7.77", host="192.168.7.77", path="/trust")
    assert '["https://larrey.local:8443", "https://192.168.7.77:8443"]' in page
    laptop.stop()
    assert "Traceback" not in laptop.output


def test_a_laptop_that_starts_without_a_network_takes_its_name_when_one_comes(tablet, tmp_path):
    laptop = Laptop(tablet, tmp_path / "data").serve(name="Medic-1.local")
    laptop.says("No address for other devices")
    laptop.move_to("192.168.7.10")
    laptop.says("https://medic-1.local:8443")
    assert tablet.resolve("medic-1.local") == "192.168.7.10"
    assert tablet.fetch(laptop, "192.168.7.10", host="medic-1.local").startswith(OK)


def test_a_second_laptop_takes_another_name_and_keeps_it(tablet, tmp_path):
    first = Laptop(tablet, tmp_path / "first", "192.168.7.10").serve()
    second = Laptop(tablet, tmp_path / "second", "192.168.7.20").serve()
    eventually(lambda: tablet.resolve("larrey-2.local") == "192.168.7.20")
    assert tablet.resolve("larrey.local") == "192.168.7.10"
    assert tablet.fetch(second, "192.168.7.20", host="larrey-2.local").startswith(OK)

    first.stop()
    second.stop()
    assert "https://larrey-2.local:8443" in second.serve().output


def test_two_laptops_with_one_name_part_it_when_their_networks_meet(tablet, tmp_path):
    lower = Laptop(tablet, tmp_path / "lower", "192.168.7.10")
    lower.go_out_of_range()
    lower.serve()
    Laptop(tablet, tmp_path / "higher", "192.168.7.20").serve()
    lower.come_in_range()
    eventually(lambda: tablet.resolve("larrey.local") and "larrey-2.local" in lower.output)
    eventually(lambda: tablet.resolve("larrey-2.local") == "192.168.7.10")
    assert tablet.resolve("larrey.local") == "192.168.7.20"


def test_a_server_on_loopback_announces_nothing(tablet, tmp_path):
    laptop = Laptop(tablet, tmp_path / "data", "192.168.7.10").serve("--host", "127.0.0.1")
    assert tablet.resolve("larrey.local") == ""
    assert "192.168.7.10" not in laptop.output


def test_another_computers_address_is_refused_as_the_host(tablet, tmp_path):
    laptop = Laptop(tablet, tmp_path / "data", "192.168.7.10")
    laptop.serve("--host", "192.168.7.99", until="not an address of this computer")
    assert laptop.server.wait() == 1
