"""Connections to PostgreSQL. Each request has a thread of its own, and takes over a spare one.

Nothing reconnects in the background or backs off: whoever needs a connection tries at once, so
service resumes with the first request after a failover.
"""

import atexit
import threading
from typing import Any

import psycopg
from psycopg.pq import TransactionStatus

from larrey.postgres import text

MOST_SPARE = 8
# Unless the URL says otherwise. A primary whose machine has died sends nothing, not even a reset.
DEFAULTS: dict[str, Any] = {
    "application_name": "larrey",
    "target_session_attrs": "read-write",
    "connect_timeout": 5,
    "keepalives_idle": 4,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 10_000,
}
SETUP = """
    SET TIME ZONE 'UTC';
    SET lock_timeout = '20s';
    -- A server that freezes or loses power must not keep the write lock from the others.
    SET idle_in_transaction_session_timeout = '15s';
    SET tcp_keepalives_idle = 10;
    SET tcp_keepalives_interval = 2;
    SET tcp_keepalives_count = 3;
    SET tcp_user_timeout = '16s';
    -- Nobody is told of a commit before it is on the disk, and on that of a synchronous standby.
    SELECT set_config('synchronous_commit', 'on', false)
    WHERE current_setting('synchronous_commit') <> 'remote_apply'
"""


class Session(psycopg.Connection[Any]):
    made_with: dict[str, Any]


_spare: list[Session] = []
_guard = threading.Lock()


def take(parameters: dict[str, Any]) -> Session:
    while session := _take_spare():
        if session.made_with == parameters and not is_lost(session):
            return session
        session.close()
    session = Session.connect(**DEFAULTS | parameters, autocommit=True)
    session.made_with = parameters
    session.adapters.register_dumper(str, text.Dumper)
    try:
        session.execute(SETUP)
    except BaseException:
        session.close()
        raise
    return session


def give_back(session: Session) -> None:
    with _guard:
        if session.pgconn.transaction_status == TransactionStatus.IDLE and len(_spare) < MOST_SPARE:
            _spare.append(session)
            return
    session.close()


def is_lost(session: Session) -> bool:
    """Whether the other end has hung up between transactions. It costs no round trip."""
    if session.pgconn.transaction_status != TransactionStatus.IDLE:
        return session.closed
    try:
        session.pgconn.consume_input()  # The server's last words, if any,
        session.pgconn.consume_input()  # and then the end of the stream.
    except psycopg.OperationalError:
        return True
    return False


@atexit.register
def close_spare() -> None:
    while session := _take_spare():
        session.close()


def _take_spare() -> Session | None:
    with _guard:
        return _spare.pop() if _spare else None
