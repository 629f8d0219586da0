import asyncio
import tempfile
import threading
from collections.abc import AsyncIterator
from contextlib import ExitStack

from django.conf import settings
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import allow, caller_of
from accounts.roles import ADMINS, SIGNED_IN
from backups import shapes, taking
from backups.archive import CHUNK_BYTES, BackupError
from incidents import access_log
from incidents.models import Incident, Restoration
from webapi.errors import Conflict

_taking = threading.Lock()


class Download(FileResponse):
    """Under ASGI, Django's own reads the whole file into memory first."""

    async def __aiter__(self) -> AsyncIterator[bytes]:
        assert self.file_to_stream
        while chunk := await asyncio.to_thread(self.file_to_stream.read, CHUNK_BYTES):
            yield chunk


class BackupView(APIView):
    @allow(ADMINS)
    @extend_schema(
        summary="Take a backup: one file with all data and keys, for `larrey restore`",
        request=None,
        responses={(201, "application/zip"): OpenApiTypes.BINARY},
    )
    def post(self, request: Request) -> Download:
        if not _taking.acquire(blocking=False):
            raise Conflict("Another backup is being taken. Try again when it is done.")
        with ExitStack() as on_failure:
            try:
                for incident_id in list(Incident.objects.values_list("id", flat=True)):
                    access_log.note(caller_of(request), incident_id, "backup")
                # Whole before it is sent, or a slow reader would keep the snapshot open.
                file = on_failure.enter_context(tempfile.TemporaryFile(dir=settings.DATA_FOLDER))
                manifest = taking.write(file, settings.DATA_FOLDER)
            except BackupError as error:
                raise Conflict(str(error)) from error
            finally:
                _taking.release()
            file.seek(0)
            on_failure.pop_all()
        name = f"larrey-{manifest.made_at:%Y%m%d-%H%M%S}Z.larrey"
        return Download(
            file, status=201, content_type="application/zip", as_attachment=True, filename=name
        )


class RestorationView(APIView):
    @allow(SIGNED_IN)
    @extend_schema(
        summary="The last restore, for clients that have no journal to notice it by",
        responses=shapes.LastRestoration,
    )
    def get(self, request: Request) -> Response:
        last = Restoration.objects.last()
        return Response(
            shapes.LastRestoration(restoration=last and shapes.RestorationInfo.of(last))
        )
