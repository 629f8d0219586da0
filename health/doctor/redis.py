from collections.abc import Iterator

from django.conf import settings

from health.doctor.findings import ok, warning
from health.shapes import Diagnosis
from webapi.logs import describe

PATIENCE_S = 3


def look() -> Iterator[Diagnosis]:
    if not settings.REDIS_URL:
        return
    import redis

    try:
        with redis.Redis.from_url(
            settings.REDIS_URL, socket_timeout=PATIENCE_S, socket_connect_timeout=PATIENCE_S
        ) as client:
            client.ping()
    except (redis.RedisError, OSError, ValueError) as error:
        yield warning(
            "Redis does not answer: {cause}. Screens are slower, and nothing is lost.",
            "Check that Redis runs, and check REDIS_URL.",
            cause=describe(error),
        )
    else:
        yield ok("Redis answers.")
