"""On `PYTHONPATH`, this notes each host that Python turns to, and lets it reach only this one."""

import os
import sys

ALLOWED = ("127.0.0.1", "::ffff:127.0.0.1")
BY_ADDRESS = ("socket.connect", "socket.sendto", "socket.sendmsg")
BY_NAME = ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr")


def watch(event, arguments):
    if event in BY_ADDRESS and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in BY_NAME and arguments[0]:
        host = arguments[0]
    else:
        return
    os.write(notes, f"{host}\n".encode())
    if host not in ALLOWED:
        raise OSError(f"There is no internet at this scene, so no {host}.")


if __name__ == "sitecustomize":
    notes = os.open(os.environ["WITNESS_NOTES"], os.O_WRONLY | os.O_APPEND | os.O_CREAT)
    sys.addaudithook(watch)
