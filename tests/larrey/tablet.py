"""What a tablet does on the network. Run as a program, inside a test's network namespace."""

import socket
import ssl
import sys

from zeroconf import AddressResolverIPv4, Zeroconf


def resolve(own_address, name):
    with Zeroconf(interfaces=[own_address]) as zeroconf:
        resolver = AddressResolverIPv4(f"{name}.")
        resolver.request(zeroconf, 3000)
        print(*sorted(resolver.parsed_addresses()))


def fetch(address, host, authority_file, path):
    context = ssl.create_default_context(cafile=authority_file)
    context.verify_flags |= ssl.VERIFY_X509_STRICT
    connection = socket.create_connection((address, 8443), timeout=60)
    with context.wrap_socket(connection, server_hostname=host) as secure:
        secure.sendall(f"GET {path} HTTP/1.0\r\nHost: {host}:8443\r\n\r\n".encode())
        print(secure.makefile().read())


if __name__ == "__main__":
    {"resolve": resolve, "fetch": fetch}[sys.argv[1]](*sys.argv[2:])
