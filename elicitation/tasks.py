from elicitation.mail.delivery import outbox_sweep
from elicitation.mail.services import reminders_sweep
from riskstudy.celery import app


@app.task(name="elicitation.tasks.sweep_mail")
def sweep_mail() -> None:
    outbox_sweep()
    reminders_sweep()
