from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.utils.deprecation import MiddlewareMixin
from whitenoise.middleware import WhiteNoiseMiddleware


class StaticFilesMiddleware(MiddlewareMixin):
    """WhiteNoise, asked only whether it has a file for the request.

    As a middleware of its own it is synchronous: it would hold a thread that waits on the event
    loop for the rest of each request, and such a thread keeps a stopping server from ending.
    """

    def __init__(self, get_response: Any) -> None:
        super().__init__(get_response)
        self.whitenoise = WhiteNoiseMiddleware(lambda request: None)

    def process_request(self, request: HttpRequest) -> HttpResponseBase | None:
        file: HttpResponseBase | None = self.whitenoise(request)
        if isinstance(file, FileResponse):
            file.block_size = 64 * 1024  # Each block is a message, and Django's are of 4 KB.
        return file


class NoStoreMiddleware(MiddlewareMixin):
    """Keeps answers out of caches, where a victim's name or photo would outlive signing out."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        response.headers.setdefault("Cache-Control", "no-store")
        return response
