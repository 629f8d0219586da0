"""The product's own settings, on a scratch data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["LARREY_DATA"] = tempfile.mkdtemp(prefix="larrey-tests-")
atexit.register(shutil.rmtree, os.environ["LARREY_DATA"], ignore_errors=True)

from larrey.settings import *  # noqa: F403
from larrey.settings import DATA_FOLDER, DATABASES

# A file, as in use: an in-memory database would not be shared with the writer's thread.
DATABASES["default"]["TEST"] = {"NAME": DATA_FOLDER / "test.sqlite3"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
SECURE_SSL_REDIRECT = False
DIALLER = None
