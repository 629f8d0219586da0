import re

import pytest
import zxingcpp
from PIL import Image

from larrey.network import Site, banner, certificates

HALVES = {" ": (0, 0), "▀": (255, 0), "▄": (0, 255), "█": (255, 255), "#": (255, 255)}


def scan(lines):
    """Read the lines as a camera would on a dark terminal."""
    lines = [re.sub(r"\x1b\[[\d;]+m", "", line.replace("\x1b[107m  ", "##")) for line in lines]
    pixels = bytes(HALVES[cell][half] for line in lines for half in (0, 1) for cell in line)
    picture = Image.frombytes("L", (len(lines[0]), 2 * len(lines)), pixels)
    return zxingcpp.read_barcode(picture.resize([6 * side for side in picture.size], 0)).text


@pytest.mark.parametrize("colour", [False, True])
@pytest.mark.parametrize("blocks", [False, True])
def test_the_code_scans_on_every_kind_of_terminal(blocks, colour):
    url = "http://192.168.1.20:8443/trust"
    assert scan(banner.qr_code(url, blocks=blocks, colour=colour)) == url


def test_the_banner_leads_a_new_device_to_the_trust_page_by_address(tmp_path, capsys):
    file = tmp_path / "larrey-ca.crt"
    file.write_bytes(certificates.new_authority().public_pem)
    hosts = ("larrey.local", "192.168.1.20")
    banner.show(
        Site(port=8443, tls=True, local_host="127.0.0.1", public_hosts=hosts, authority_file=file)
    )
    code, _, text = capsys.readouterr().out.partition("Scan for")
    assert scan(code.splitlines()) == "http://192.168.1.20:8443/trust"
    assert "https://larrey.local:8443" in text
    assert "https://192.168.1.20:8443" in text
    assert certificates.fingerprint(file) in text
