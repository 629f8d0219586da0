"""The product's own settings, on a scratch data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["LARREY_DATA"] = tempfile.mkdtemp(prefix="larrey-tests-")
atexit.register(shutil.rmtree, os.environ["LARREY_DATA"], ignore_errors=True)
# A developer's own are not for tests to use.
for name in ("DATABASE_URL", "REDIS_URL", "LARREY_SECRET_KEY"):
    os.environ.pop(name, None)
# Nor is their Bluetooth, which the doctor would try.
os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = f"unix:path={os.environ['LARREY_DATA']}/no-bus"

from larrey import databases
from larrey.settings import *  # noqa: F403
from larrey.settings import DATA_FOLDER, DATABASES
from tests.services import ON_POSTGRES

# A file, as in use: an in-memory database would not be shared with the writer's thread.
DATABASES["default"]["TEST"] = {"NAME": DATA_FOLDER / "test.sqlite3"}
if ON_POSTGRES:
    # conftest.py names the server, once a test needs it.
    DATABASES["default"] = databases.postgres("postgresql://127.0.0.1:1/not_started")
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
SECURE_SSL_REDIRECT = False
DIALLER = None
