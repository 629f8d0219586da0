"""A stand-in for Rescuetrack on a loopback port, which gives the answers that it is handed."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from queue import SimpleQueue
from xml.etree import ElementTree
from xml.sax.saxutils import escape, quoteattr

from tests.clients import moment

USERNAME, PASSWORD = "leitstelle", 'a<b&"c</password>ü'
HANG_UP = object()


def envelope(body):
    return (
        '<?xml version="1.0" encoding="utf-8"?>'
        '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">'
        f"<s:Body>{body}</s:Body></s:Envelope>"
    )


def position(id, unit, at, **more):
    attributes = {"Id": id, "ObjectId": unit, "Latitude": at["lat"], "Longitude": at["lon"]}
    attributes |= {"Timestamp": moment(), **more}
    said = " ".join(
        f"{name}={quoteattr(str(v))}" for name, v in attributes.items() if v is not None
    )
    return f"<ObjectPosition {said}/>"


def positions(*elements):
    return envelope(
        '<GetPositionsResponse xmlns="http://www.rescuetrack.de/">'
        f"<GetPositionsResult>{''.join(elements)}</GetPositionsResult></GetPositionsResponse>"
    )


def fault(text):
    return envelope(
        f"<s:Fault><faultcode>s:Client</faultcode><faultstring>{escape(text)}</faultstring></s:Fault>"
    )


class SoapServer(ThreadingHTTPServer):
    """With no answer in hand it holds the request, as long polling does."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.answers, self.asked = SimpleQueue(), []
        self.settings = {
            "LARREY_RESCUETRACK_URL": f"http://127.0.0.1:{self.server_port}/rescuetrack.asmx",
            "LARREY_RESCUETRACK_USERNAME": USERNAME,
            "LARREY_RESCUETRACK_PASSWORD": PASSWORD,
        }

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *exception):
        self.answer(HANG_UP)
        self.shutdown()
        self.server_close()

    def answer(self, body, status=200):
        self.answers.put((body, status))


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        sent = ElementTree.fromstring(self.rfile.read(int(self.headers["Content-Length"])))
        call = sent.find("{*}Body/{http://www.rescuetrack.de/}GetPositions")
        arguments = {child.tag.partition("}")[2]: child.text for child in call}
        self.server.asked.append(arguments | {"action": self.headers["SOAPAction"]})
        body, status = self.server.answers.get()
        if body is not HANG_UP:
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()
            self.wfile.write(body.encode())

    def log_message(self, *message):
        pass
