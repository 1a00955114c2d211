from django.contrib.sessions.backends.db import SessionStore

from riskstudy.accounts.passwords import send_reset_mail
from riskstudy.celery import app

__all__ = ["clear_sessions", "send_reset_mail"]


@app.task(name="riskstudy.accounts.tasks.clear_sessions")
def clear_sessions() -> None:
    SessionStore.clear_expired()
