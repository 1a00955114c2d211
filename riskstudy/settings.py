"""Django's settings. What an installation can change comes from the environment; docs/operations.md lists it."""

import os
import re
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from csp.constants import NONE, SELF
from django.core.exceptions import ImproperlyConfigured

from riskstudy import data_folder
from riskstudy.translation import LOCALE_DIR

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries the templates inside the package; a checkout has them beside it.
PAGES_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = data_folder.prepare()

SECRET_KEY = os.environ.get("RISKSTUDY_SECRET_KEY") or data_folder.secret_in(DATA_DIR)
DEBUG = os.environ.get("RISKSTUDY_DEBUG") == "1"

PUBLIC_URL = os.environ.get("RISKSTUDY_URL", "").rstrip("/")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS += os.environ.get("RISKSTUDY_ALLOWED_HOSTS", "").replace(",", " ").split()
if PUBLIC_URL:
    if not re.fullmatch(r"https?://[^/?#@\s]+", PUBLIC_URL):
        raise ImproperlyConfigured(
            "RISKSTUDY_URL must be like https://risk.plant.example, with no path after the host."
        )
    _host = urlsplit(PUBLIC_URL).hostname or ""
    ALLOWED_HOSTS.append(f"[{_host}]" if ":" in _host else _host)
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
USES_HTTPS = PUBLIC_URL.startswith("https://")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = USES_HTTPS
SECURE_HSTS_SECONDS = 180 * 24 * 3600 if USES_HTTPS else 0
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
# Asking browsers' makers to list a domain as HTTPS-only for good is for its owner to decide.
SILENCED_SYSTEM_CHECKS = ["security.W021"]

INSTALLED_APPS = [
    "whitenoise.runserver_nostatic",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "riskstudy.web",
    "riskstudy.accounts",
    "riskstudy.studies",
    "riskstudy.api",
    "elicitation",
    "analysis",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "riskstudy.web.bad_requests.refuse_large_requests",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "riskstudy.web.fragments.vary_by_htmx",
    "riskstudy.accounts.middleware.SignInRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "riskstudy.web.once.middleware.OnceMiddleware",
    "axes.middleware.AxesMiddleware",
    "analysis.pages.reports.downloads.DownloadMiddleware",
]

ROOT_URLCONF = "riskstudy.urls"
WSGI_APPLICATION = "riskstudy.wsgi.application"
FORM_RENDERER = "riskstudy.web.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [PAGES_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["riskstudy.accounts.templatetags.authors"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [PAGES_DIR / "static"]
WHITENOISE_USE_FINDERS = True

DATABASES: dict[str, Any]
if _database_url := os.environ.get("DATABASE_URL"):
    DATABASES = {"default": dj_database_url.parse(_database_url, conn_max_age=60, conn_health_checks=True)}
else:
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "riskstudy.sqlite3"}}
    DATABASES["default"]["CONN_MAX_AGE"] = 60  # a new connection reads the whole schema
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

WORKER_IS_INSIDE = not os.environ.get("CELERY_BROKER_URL")
CELERY_BROKER_URL = os.environ.get("CELERY_BROKER_URL") or "memory://localhost/"
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# With the defaults, the in-memory queue takes most of a second to hand over a task.
CELERY_BROKER_TRANSPORT_OPTIONS = {"polling_interval": 0.05} if WORKER_IS_INSIDE else {}
CELERY_WORKER_PREFETCH_MULTIPLIER = 0 if WORKER_IS_INSIDE else 1
# A busy worker then holds no task back from an idle one.
CELERY_TASK_ACKS_LATE = not WORKER_IS_INSIDE
# Two queues, so that a worker can be kept free for mail. A worker takes both unless it is told otherwise.
CELERY_TASK_QUEUES = {name: {"exchange": name, "routing_key": name} for name in ("analysis", "quick")}
CELERY_TASK_DEFAULT_QUEUE = "analysis"
CELERY_TASK_ROUTES = {name: {"queue": "quick"} for name in ("riskstudy.*", "elicitation.*", "analysis.tasks.recover_*")}
SCHEDULER_IS_INSIDE = WORKER_IS_INSIDE or os.environ.get("RISKSTUDY_SEPARATE_SCHEDULER") != "1"
CELERY_BEAT_SYNC_EVERY = 1  # a separate scheduler's health check reads the age of its file
CELERY_BEAT_SCHEDULE: dict[str, Any] = {
    "recover runs": {"task": "analysis.tasks.recover_runs", "schedule": 10, "options": {"expires": 10}},
    "recover reports": {"task": "analysis.tasks.recover_reports", "schedule": 10, "options": {"expires": 10}},
    "sweep replies": {"task": "riskstudy.api.tasks.sweep_replies", "schedule": 600, "options": {"expires": 600}},
    "sweep mail": {"task": "elicitation.tasks.sweep_mail", "schedule": 30, "options": {"expires": 30}},
    "clear sessions": {"task": "riskstudy.accounts.tasks.clear_sessions", "schedule": 3600},
}

EMAIL_URL = os.environ.get("EMAIL_URL", "")
EMAIL_SENDER = os.environ.get("RISKSTUDY_MAIL_FROM", "")
# A questionnaire sent without JavaScript has three fields for each question.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
DATA_UPLOAD_MAX_NUMBER_FILES = 500  # of one Open-PSA model
DATA_UPLOAD_MAX_MEMORY_SIZE = 25 * 2**20  # the largest table, pasted in Persian

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "studies"
PASSWORD_RESET_TIMEOUT = 24 * 3600
# By name and address together, or one person would lock out an office.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=10)
AXES_RESET_ON_SUCCESS = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
CSRF_FAILURE_VIEW = "riskstudy.accounts.lapses.form_expired"

API_REQUESTS_PER_MINUTE = max(int(os.environ.get("RISKSTUDY_API_REQUESTS_PER_MINUTE") or 1200), 1)
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["riskstudy.api.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_THROTTLE_CLASSES": ["riskstudy.api.throttling.Throttle"],
    "DEFAULT_SCHEMA_CLASS": "riskstudy.api.schema.Schema",
    "EXCEPTION_HANDLER": "riskstudy.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "RiskStudy",
    "VERSION": "1",
    "DESCRIPTION": (
        "Make a token on the Account page, and send it as `Authorization: Bearer TOKEN`. It acts with your roles. "
        "Under `questionnaire/`, send the last part of an expert's link in its place."
    ),
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SORT_OPERATIONS": False,
    "POSTPROCESSING_HOOKS": ["analysis.api.examples.add_examples"],
    "APPEND_COMPONENTS": {
        "securitySchemes": {name: {"type": "http", "scheme": "bearer"} for name in ("token", "link")}
    },
}

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("fa", "فارسی")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [LOCALE_DIR]
TIME_ZONE = os.environ.get("RISKSTUDY_TIME_ZONE", "UTC")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "riskstudy.web.logs.DiscreetFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.server": {"handlers": [], "propagate": True},
        "waitress.queue": {"level": "ERROR"},
    },
}
