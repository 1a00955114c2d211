from riskstudy.api.replies import expired_replies
from riskstudy.celery import app


@app.task(name="riskstudy.api.tasks.sweep_replies")
def sweep_replies() -> None:
    expired_replies().delete()
