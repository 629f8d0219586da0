import ssl

import httpx
from websockets.sync.client import connect

from tests.needs import ROOT
from tests.servers import Server


def probe_server(folder, **options):
    """The real server, with `probe.application` in place of the site."""
    env = {"DJANGO_SETTINGS_MODULE": "tests.larrey.probe", "PYTHONPATH": str(ROOT)}
    return Server(folder, env=env, **options)


def client(server, *, plain=False):
    url = f"http://127.0.0.1:{server.port}" if plain else server.url
    verify = server.ssl_context if server.tls else True
    return httpx.Client(base_url=url, verify=verify, trust_env=False, timeout=60)


def open_socket(server, path, **options):
    context = server.ssl_context if server.tls else None
    if context:
        # This client reads on one thread while it writes on another. Under TLS 1.3 that now and
        # then loses the handshake, which does not happen to its asyncio twin.
        context.maximum_version = ssl.TLSVersion.TLSv1_2
    return connect(server.url.replace("http", "ws") + path, ssl=context, proxy=None, **options)
