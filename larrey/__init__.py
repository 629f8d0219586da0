"""The site: settings, URLs, ASGI, the `larrey` command, TLS and the built screens."""
