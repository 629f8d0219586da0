"""A bad network: a proxy on loopback that loses, delays and forges what a test tells it to."""

import re
import socket
import threading
from contextlib import suppress
from dataclasses import dataclass
from socketserver import BaseRequestHandler, ThreadingTCPServer

EVENTS = r'(?s)^POST \S+/events .*"events":\[\{'
PHOTOS = r"^POST \S+/images "


def answer(status, body, content_type="text/html"):
    body = body.encode() if isinstance(body, str) else body
    head = f"HTTP/1.1 {status} -\r\nContent-Type: {content_type}\r\nContent-Length: {len(body)}"
    return f"{head}\r\nConnection: close\r\n\r\n".encode() + body


@dataclass
class Request:
    raw: bytes
    server_port: int

    @property
    def path(self):
        return self.raw.split()[1].decode().partition("?")[0]

    def deliver(self):
        """Gives the server's answer."""
        with self.connect() as upstream:
            return upstream.makefile("rb").read()

    def connect(self):
        upstream = socket.create_connection(("127.0.0.1", self.server_port))
        upstream.sendall(self.raw)
        return upstream


class Network(ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 64

    def __init__(self, server):
        super().__init__(("127.0.0.1", 0), Connection)
        self.server_port = server.port
        self.port = self.server_address[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.rules = {}
        self.flowing = threading.Event()
        self.flowing.set()
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def on(self, pattern, handler):
        """`handler` takes a matching request, and gives the answer or None to hang up."""
        self.rules = self.rules | {pattern: handler}

    def drop_packets(self):
        """Nothing passes, and nothing is closed."""
        self.flowing.clear()

    def heal(self):
        self.rules = {}
        self.flowing.set()

    def server_close(self):
        self.heal()
        self.shutdown()
        super().server_close()


class Connection(BaseRequestHandler):
    def handle(self):
        with suppress(OSError):
            if not (raw := self.read_request()):
                return
            network, text = self.server, raw.decode("latin-1")
            network.flowing.wait()
            request = Request(raw, network.server_port)
            rule = next(
                (r for pattern, r in network.rules.items() if re.search(pattern, text)), None
            )
            if rule is None and request.path.startswith("/ws/"):
                with request.connect() as upstream:
                    ends = [self.request, upstream]
                    threading.Thread(target=self.pump, args=ends, daemon=True).start()
                    self.pump(upstream, self.request)
            elif reply := (rule or Request.deliver)(request):
                network.flowing.wait()
                self.request.sendall(reply)

    def read_request(self):
        """One for each connection, so that the end of its answer needs no parsing."""
        with self.request.makefile("rb") as stream:
            head = b""
            while not head.endswith(b"\r\n\r\n"):
                if not (line := stream.readline()):
                    return None
                head += line
            length = re.search(rb"(?i)content-length: (\d+)", head)
            body = stream.read(int(length[1])) if length else b""
        return head.replace(b"Connection: keep-alive", b"Connection: close") + body

    def pump(self, source, sink):
        with suppress(OSError):
            while chunk := source.recv(65536):
                self.server.flowing.wait()
                sink.sendall(chunk)
        self.server.flowing.wait()
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)
