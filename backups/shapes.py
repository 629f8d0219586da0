from datetime import datetime
from uuid import UUID

from webapi.shapes import Shape


class RestorationInfo(Shape):
    id: UUID
    made_at: datetime
    """Of the backup. What the server took after that, it may lack."""
    restored_at: datetime


class LastRestoration(Shape):
    restoration: RestorationInfo | None
    """Null: this server was never restored."""
