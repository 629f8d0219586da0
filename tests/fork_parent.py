"""The process that `forks` asks for forks, over a socket that is its standard input."""

import gc
import json
import os
import runpy
import socket
import sys
import tempfile
import threading
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from django.core.exceptions import AppRegistryNotReady, ImproperlyConfigured

# Whatever is slow to import, and neither reads settings nor opens anything as it is imported.
LIBRARIES = """
    autobahn.twisted.websocket cbor2 django.contrib.auth.hashers django.contrib.auth.forms
    django.contrib.admindocs.views django.core.management.commands.migrate
    django.db.backends.sqlite3.base django.test filelock httpx PIL.Image pydantic.json_schema
    django.db.backends.postgresql.base
    qrcode reportlab.graphics.barcode reportlab.pdfbase.ttfonts reportlab.platypus
    rest_framework.compat twisted.internet.asyncioreactor twisted.internet.endpoints
    twisted.web.http twisted.web.server whitenoise zeroconf.asyncio
"""


def import_ahead():
    os.environ.pop("DJANGO_SETTINGS_MODULE", None)
    gc.disable()
    shapes = sorted([*Path().glob("*/shapes.py"), *Path().glob("*/*/shapes.py")])
    for name in (*LIBRARIES.split(), *(".".join(path.with_suffix("").parts) for path in shapes)):
        # One that needs settings is left to each fork.
        with suppress(AppRegistryNotReady, ImproperlyConfigured):
            import_module(name)
    gc.freeze()
    gc.enable()
    assert "twisted.internet.reactor" not in sys.modules, "The forks would share one event loop."
    assert threading.active_count() == 1, "A fork would lack the other threads."


def answer_until_forked():
    """Returns only in a fork, with what was asked of it."""
    with socket.socket(fileno=os.dup(0)) as asker, asker.makefile("r") as requests:
        for request in map(json.loads, requests):
            if "poll" in request:
                ended, status = os.waitpid(request["poll"], os.WNOHANG)
                answer = os.waitstatus_to_exitcode(status) if ended else None
            elif (answer := os.fork()) == 0:
                return request
            asker.sendall(f"{json.dumps(answer)}\n".encode())
    sys.exit()


def become_larrey(args, env, cwd, outputs):
    for descriptor, path in enumerate([os.devnull, *outputs]):
        opened = os.open(path, os.O_RDWR | os.O_APPEND)
        os.dup2(opened, descriptor)
        os.close(opened)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(env)
    tempfile.tempdir = None
    sys.argv[1:] = args
    import_module("django.contrib.auth.hashers").PBKDF2PasswordHasher.iterations = 1000
    runpy.run_module("larrey", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    import_ahead()
    become_larrey(**answer_until_forked())
