"""A scene's Wi-Fi made of network namespaces, with no way out to any real network."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests.needs import lacking
from tests.servers import DATABASE, eventually, migrated_database

TABLET_ADDRESS = "192.168.7.250"
# `ip` lives there, which is not on every user's path.
PATH = f"{os.environ['PATH']}:/usr/sbin:/sbin"


class Computer:
    """A network namespace, which lasts until `stack` is closed."""

    def __init__(self, stack, unshare):
        self.stack = stack
        holder = stack.enter_context(
            subprocess.Popen(
                [*unshare, "sh", "-c", "echo ready; exec cat"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
            )
        )
        if not holder.stdout.readline():
            lacking("needs the right to make user and network namespaces")
        self.pid = holder.pid
        self.enter = ["nsenter", f"--target={self.pid}", "-U", "-n", "--preserve-credentials"]
        self.ip("link set lo up")

    def ip(self, command):
        ip = shutil.which("ip", path=PATH)
        subprocess.run([*self.enter, ip, *command.split()], check=True)


class Tablet(Computer):
    """Also the access point: each laptop hangs on a bridge in here."""

    def __init__(self, stack):
        if not all(shutil.which(tool, path=PATH) for tool in ("unshare", "nsenter", "ip")):
            lacking("needs unshare and nsenter (util-linux) and ip (iproute2)")
        super().__init__(stack, ["unshare", "--map-root-user", "--net"])
        self.ip("link add wifi up type bridge mcast_snooping 0")
        self.ip(f"address add {TABLET_ADDRESS}/24 dev wifi")

    def resolve(self, name):
        return self._do("resolve", TABLET_ADDRESS, name).strip()

    def fetch(self, laptop, address, *, host, path="/healthz"):
        """The answer, over TLS that is verified for `host` against the laptop's authority."""
        return self._do("fetch", address, host, laptop.data / "tls" / "larrey-ca.crt", path)

    def _do(self, *args):
        program = [sys.executable, Path(__file__).with_name("tablet.py"), *args]
        return subprocess.check_output([*self.enter, *program], text=True)


class Laptop(Computer):
    def __init__(self, tablet, data, address=None):
        super().__init__(tablet.stack, [*tablet.enter, "unshare", "--net"])
        self.tablet, self.data, self.log = tablet, data, data.with_suffix(".log")
        tablet.ip(f"link add to{self.pid} up type veth peer name wlan0 netns {self.pid}")
        self.ip("link set wlan0 up")
        self.come_in_range()
        if address:
            self.move_to(address)

    def come_in_range(self):
        self.tablet.ip(f"link set to{self.pid} master wifi")

    def go_out_of_range(self):
        self.tablet.ip(f"link set to{self.pid} nomaster")

    def move_to(self, address):
        self.ip("-4 address flush dev wlan0")
        self.ip(f"address add {address}/24 dev wlan0")

    def serve(self, *args, name="", until="Larrey is running"):
        env = {**os.environ, "LARREY_DATA": str(self.data), "LARREY_NAME": name}
        env.pop("DJANGO_SETTINGS_MODULE", None)
        if not self.data.exists():
            self.data.mkdir()
            (self.data / DATABASE).write_bytes(migrated_database())
        with self.log.open("wb") as log:
            command = [*self.enter, sys.executable, "-m", "larrey", "serve", *args]
            self.server = subprocess.Popen(command, env=env, stdout=log, stderr=log)
        self.stack.enter_context(self.server)
        self.stack.callback(self.server.kill)
        self.says(until)
        return self

    def stop(self):
        self.server.terminate()
        assert self.server.wait() == 0

    @property
    def output(self):
        return self.log.read_text()

    def says(self, text):
        eventually(lambda: self.server.poll() is not None or text in self.output, repr(text))
        assert text in self.output
