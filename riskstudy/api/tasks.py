from riskstudy.api.replies import replies_sweep
from riskstudy.celery import app


@app.task(name="riskstudy.api.tasks.sweep_replies")
def sweep_replies() -> None:
    replies_sweep()
