from riskstudy.celery import app

RELEASED = {
    "analysis.tasks.carry_out_run",
    "analysis.tasks.make_report",
    "analysis.tasks.recover_reports",
    "analysis.tasks.recover_runs",
    "analysis.tasks.work_out_gate_importance",
    "elicitation.mail.delivery.send_mail",
    "elicitation.tasks.sweep_mail",
    "riskstudy.accounts.passwords.send_reset_mail",
    "riskstudy.accounts.tasks.clear_sessions",
    "riskstudy.api.tasks.sweep_replies",
}


def test_a_worker_knows_every_released_task():
    """A message that waits in the broker during an upgrade names its task so."""
    app.loader.import_default_modules()
    assert RELEASED - set(app.tasks) == set()


def test_the_schedule_names_only_known_tasks(settings):
    app.loader.import_default_modules()
    assert {entry["task"] for entry in settings.CELERY_BEAT_SCHEDULE.values()} <= set(app.tasks)
