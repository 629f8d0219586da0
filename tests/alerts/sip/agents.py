"""A SIP client for tests, which shares no code with the server."""

import hashlib
import re
import socket
import uuid

from tests.servers import PATIENCE_SECONDS

HASHES = {"MD5": hashlib.md5, "SHA-256": hashlib.sha256}


class Message:
    def __init__(self, data):
        self.data = data
        head, _, self.body = data.decode().partition("\r\n\r\n")
        self.start, *lines = head.split("\r\n")
        self.headers = [tuple(line.split(": ", 1)) for line in lines]
        first, second, _ = self.start.split(" ", 2)
        self.kind = int(second) if first == "SIP/2.0" else first

    def __getitem__(self, name):
        return next((value for key, value in self.headers if key == name), None)

    def __repr__(self):
        return self.data.decode()


def written(start, headers, body=b""):
    lines = [start, *(f"{name}: {value}" for name, value in headers.items() if value is not None)]
    return "\r\n".join([*lines, "", ""]).encode(errors="surrogateescape") + body


def authorization(system, challenge, method, *, algorithm="MD5", qop=True, count=1, password=None):
    def hashed(text):
        return HASHES[algorithm](text.encode()).hexdigest()

    user, uri = system.made["sip_user"], "sip:alerts@larrey.test"
    realm, nonce = re.search('realm="(.*?)", nonce="(.*?)"', challenge["WWW-Authenticate"]).groups()
    secret = hashed(f"{user}:{realm}:{password or system.made['sip_password']}")
    counted = f"{count:08x}:c0ffee:auth:" if qop else ""
    response = hashed(f"{secret}:{nonce}:{counted}{hashed(f'{method}:{uri}')}")
    return (
        f'Digest username="{user}",realm="{realm}",nonce="{nonce}",uri="{uri}",'
        f'response="{response}",algorithm={algorithm}'
        + (f',qop=auth,nc={count:08x},cnonce="c0ffee"' if qop else "")
    )


class Agent:
    def __init__(self, port, system=None, transport="UDP", trust=None):
        self.system, self.transport = system, transport
        self.socket = socket.socket(
            type=socket.SOCK_DGRAM if transport == "UDP" else socket.SOCK_STREAM
        )
        self.socket.settimeout(PATIENCE_SECONDS)
        self.socket.connect(("127.0.0.1", port))
        if trust:
            self.socket = trust.wrap_socket(self.socket, server_hostname="127.0.0.1")
        self.stream = self.socket.makefile("rb")
        self.port = self.socket.getsockname()[1]
        self.contact = f"<sip:desk@127.0.0.1:{self.port}>"
        self.passed_over = []

    def close(self):
        self.stream.close()
        self.socket.close()

    def send(self, data):
        self.socket.sendall(data)

    def read(self):
        if self.transport == "UDP":
            return Message(self.socket.recv(65536))
        head = b""
        while not head.endswith(b"\r\n\r\n"):
            line = self.stream.readline()
            assert line, "The server closed the connection."
            head += line
        return Message(head + self.stream.read(int(Message(head)["Content-Length"])))

    def is_closed(self):
        try:
            return self.stream.read(1) == b""
        except ConnectionResetError:
            return True

    def wait(self, wanted):
        while not wanted(message := self.read()):
            self.passed_over.append(message)
        return message

    def expect(self, method):
        earlier = next((each for each in self.passed_over if each.kind == method), None)
        if earlier:
            self.passed_over.remove(earlier)
        return earlier or self.wait(lambda message: message.kind == method)

    def headers(self, method, **more):
        return {
            "Via": f"SIP/2.0/{self.transport} 127.0.0.1:{self.port};branch=z9hG4bK{uuid.uuid4()}",
            "From": "<sip:someone@home.test>;tag=1",
            "To": "<sip:alerts@larrey.test>",
            "Call-ID": uuid.uuid4(),
            "CSeq": f"1 {method}",
            "Content-Length": 0,
        } | {name.replace("_", "-"): value for name, value in more.items()}

    def ask(self, method, body=b"", **more):
        """Send a request, and give its final answer."""
        headers = self.headers(method, **{"Content_Length": len(body)} | more)
        self.sent = written(f"{method} sip:alerts@larrey.test SIP/2.0", headers, body)
        self.send(self.sent)
        return self.wait(
            lambda answer: (
                (answer["Call-ID"], answer["CSeq"]) == (str(headers["Call-ID"]), headers["CSeq"])
                and answer.kind != 100
            )
        )

    def signed(self, method, body=b"", *, header="Authorization", digest=None, **more):
        challenge = self.ask(method, body, **more)
        assert challenge.kind == 401, challenge
        self.proof = authorization(self.system, challenge, method, **digest or {})
        return self.ask(method, body, **more, **{header: self.proof})

    def register(self, seconds=600, **more):
        return self.signed("REGISTER", **{"Contact": self.contact, "Expires": seconds} | more)

    def acknowledge(self, answer):
        headers = self.headers("ACK", To=answer["To"], Call_ID=answer["Call-ID"])
        self.send(written("ACK sip:alerts@larrey.test SIP/2.0", headers))

    def answer(self, request, status, **more):
        headers = {name: request[name] for name in ("Via", "From", "To", "Call-ID", "CSeq")}
        headers["To"] += "" if "tag=" in headers["To"] else ";tag=desk"
        self.send(written(f"SIP/2.0 {status} Whatever", headers | {"Content-Length": 0} | more))
