"""The far end of a webhook, on loopback."""

import base64
import hmac
import json
import threading
from contextlib import suppress
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

TRICKLE = "headers that never end"
KEY = bytes(range(32))
SECRET = f"whsec_{base64.b64encode(KEY).decode()}"


class Received(NamedTuple):
    path: str
    id: str
    is_signed: bool
    body: dict | None
    content: bytes
    headers: Message


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["content-length"]))
        id, time = self.headers["webhook-id"], self.headers["webhook-timestamp"]
        signed = f"{id}.{time}.".encode() + body
        signature = base64.b64encode(hmac.digest(self.server.key, signed, "sha256"))
        is_signed = self.headers["webhook-signature"] == f"v1,{signature.decode()}"
        status = self.server.answers.pop(0) if self.server.answers else 204
        parsed = json.loads(body) if self.headers["content-type"].endswith("json") else None
        self.server.received.append(Received(self.path, id, is_signed, parsed, body, self.headers))
        if status is None:
            self.server.closing.wait()
        elif status == TRICKLE:
            with suppress(OSError):
                self.wfile.write(b"HTTP/1.1 200 OK\r\nSlow: ")
                while not self.server.closing.wait(0.02):
                    self.wfile.write(b".")
        else:
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

    def log_message(self, *message):
        pass


class Receiver(ThreadingHTTPServer):
    """`answers` are the next statuses, where None is to hang."""

    key = KEY

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"http://127.0.0.1:{self.server_port}/hook"
        self.received, self.answers, self.closing = [], [], threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def __exit__(self, *exception):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def trust(self, secret):
        self.key = base64.b64decode(secret.removeprefix("whsec_"))

    def about(self, text):
        return [request for request in self.received if text in str(request.body)]
