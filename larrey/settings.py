"""Settings that are safe as they stand. docs/reference/server.md lists their variables."""

import os
import warnings
from importlib.metadata import version
from pathlib import Path

from larrey import data_folder, databases, environment
from webapi import logs

DATA_FOLDER = data_folder.open_folder()
SCREENS_FOLDER = Path(__file__).parent / "screens"
SECRET_KEY = environment.secret_key() or data_folder.secret_key(DATA_FOLDER)
DEBUG = os.environ.get("LARREY_DEBUG") == "1"
# True only under `larrey demo`, where the data folder is a scratch one.
DEMO = False
# The name announced by mDNS. Empty: larrey.local, or the name that this data folder first had.
STABLE_NAME = os.environ.get("LARREY_NAME", "")
# How long a responding or curing system has to accept an alert, and a car to answer its call-back.
ACCEPT_S = environment.seconds("LARREY_ACCEPT_S", 20)
CALLBACK_S = environment.seconds("LARREY_CALLBACK_S", 45)
DIALLER = environment.webhook("LARREY_DIALLER")

INSTALLED_APPS = [
    "daphne",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.staticfiles",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "accounts",
    "maps",
    "incidents",
    "triage",
    "tags",
    "transport",
    "alerts",
    "exchange",
    "health",
    "uplink",
    "larrey",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "larrey.middleware.StaticFilesMiddleware",
    "larrey.middleware.NoStoreMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "larrey.urls"
ASGI_APPLICATION = "larrey.asgi.application"
APPEND_SLASH = False
TEMPLATES = [{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}]
TEST_RUNNER = "larrey.test_runner.PytestRunner"
TIME_ZONE = "UTC"

DATABASES = {"default": databases.chosen(DATA_FOLDER)}
REDIS_URL = databases.redis_url()
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 10},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]

# A laptop's address is not known beforehand. No secret is ever sent to a name taken from Host.
ALLOWED_HOSTS = ["*"]
SECURE_SSL_REDIRECT = True
# A device that does not trust the certificate yet has to fetch it somehow.
SECURE_REDIRECT_EXEMPT = [r"^trust(/larrey-ca\.crt)?$"]
# Short, because a tablet must be able to fetch a replacement laptop's certificate over HTTP.
SECURE_HSTS_SECONDS = 600
SECURE_HSTS_INCLUDE_SUBDOMAINS = True
SECURE_HSTS_PRELOAD = True
CSRF_COOKIE_SECURE = True
CSRF_FAILURE_VIEW = "larrey.views.only_for_reading"

# No request is larger than this, whatever its route allows.
MAX_REQUEST_BYTES = 32 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FILES = 1

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
WHITENOISE_ROOT = SCREENS_FOLDER
WHITENOISE_MAX_AGE = 0
WHITENOISE_IMMUTABLE_FILE_TEST = r"^/assets/"
WHITENOISE_MIMETYPES = {".webmanifest": "application/manifest+json"}
# WhiteNoise reads its files synchronously, and they are small.
warnings.filterwarnings("ignore", "StreamingHttpResponse must consume synchronous iterators")

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["accounts.access.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["accounts.access.RolePermission"],
    "DEFAULT_PARSER_CLASSES": ["webapi.bodies.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["webapi.bodies.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "webapi.bodies.AlwaysJSON",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "larrey.schema.Schema",
    "EXCEPTION_HANDLER": "webapi.errors.handle",
    "UNAUTHENTICATED_USER": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Larrey",
    "DESCRIPTION": "Victim tracking for mass-casualty incidents.",
    "VERSION": version("larrey"),
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_PATCH": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    # The page would otherwise send the schema's address to a validator on the internet.
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
    "POSTPROCESSING_HOOKS": ["larrey.schema.add_event_kinds"],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "timed": {
            "class": "logging.Formatter" if DEBUG else "webapi.logs.Formatter",
            "format": "{asctime} {levelname} {name}: {message}",
            "style": "{",
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "timed"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        # It warns of each message whose Content-Length is wrong, which anyone can send.
        "aiosipua": {"level": "ERROR"},
        "django.request": {"level": "ERROR", "filters": [logs.is_news]},
        # It warns with a traceback whenever the laptop leaves a network.
        "zeroconf": {"level": "ERROR"},
    },
}
