"""These take the place of the shared server and browser, so that `device` uses them."""

from pathlib import Path

import pytest

from tests.browser import chromium
from tests.browser.whole.witness.sitecustomize import ALLOWED
from tests.cars import free_udp_port
from tests.servers import Server


@pytest.fixture
def coap_port():
    return free_udp_port()


@pytest.fixture
def server(installed, coap_port, tmp_path):
    """With no data folder yet, and no internet for it or for any command beside it."""
    notes = tmp_path / "hosts"
    env = {"PYTHONPATH": str(Path(__file__).with_name("witness")), "WITNESS_NOTES": str(notes)}
    # On a busy machine, the alerts must not confirm themselves before the commander does.
    env["LARREY_CALLBACK_S"] = "600"
    arguments = ["--coap-port", coap_port]
    with Server(tmp_path / "data", tls=True, python=installed, env=env, args=arguments) as running:
        yield running
    assert "Traceback" not in running.output
    hosts = set(notes.read_text().split())
    assert hosts, "The witness did not even see the cars."
    assert hosts <= set(ALLOWED)


@pytest.fixture
def shell(playwright, launch_options, server, tmp_path):
    """It has the server's authority installed, and overlooks no fault of a certificate."""
    options = launch_options | {
        "env": chromium.environment_trusting(server.authority_file, tmp_path),
        "executable_path": chromium.headless_shell() or launch_options["executable_path"],
    }
    launched = playwright.chromium.launch(**options)
    yield launched
    launched.close()
