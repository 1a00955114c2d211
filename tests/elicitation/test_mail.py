"""Mail through a real SMTP server. No task is queued inside a test's transaction, so each test delivers by hand."""

from datetime import date, timedelta
from itertools import count

import pytest
from django.db import OperationalError, connection
from django.db.models import F
from django.utils import timezone

from elicitation.experts.services import expert_update
from elicitation.invitations.services import link_reissue
from elicitation.mail import delivery, services
from elicitation.models import Mail
from elicitation.rounds.services import round_close, round_update
from elicitation.tasks import sweep_mail
from riskstudy.mail_server import mail_server
from riskstudy.problems import InputError
from riskstudy.studies.services import study_update
from tests.fixtures.mail import free_port, link_in
from tests.fixtures.panel import link_of
from tests.fixtures.worker import wait_until

SITE = "https://risk.plant.example"


def deliver():
    for id_ in list(Mail.objects.values_list("pk", flat=True)):
        delivery.send_mail(id_)


def pass_time(**span):
    Mail.objects.update(**{name: F(name) - timedelta(**span) for name in ("created_at", "due_at", "sent_at")})


def states():
    return list(Mail.objects.values_list("state", flat=True))


@pytest.fixture
def invite(round_, owner, mailbox):
    return lambda: services.invitations_send(round_=round_, actor=owner, site=SITE)


def test_each_expert_gets_their_own_link_once(round_, owner, mailbox, invite):
    study_update(study=round_.study, actor=owner, title="Tank <7> & co\r\nBcc: spy@plant.example")
    round_update(round_=round_, actor=owner, deadline=date(2031, 3, 4))
    assert (invite(), invite()) == (3, 0)
    deliver()
    deliver()
    assert [recipients for recipients, _message in mailbox.received] == [
        [each.email] for each in round_.study.experts.all()
    ]
    first, _second, persian = (message for _recipients, message in mailbox.received)
    assert first["Subject"].strip() == "Your judgement for “Tank <7> & co Bcc: spy@plant.example”"
    assert link_in(first) == SITE + link_of(round_, "E1")
    assert "Please answer by 4 March 2031." in first.get_body("plain").get_content()
    assert "Tank &lt;7&gt; &amp; co" in first.get_body("html").get_content()
    assert 'dir="rtl"' in persian.get_body("html").get_content()
    assert "کارشناس ایمنی" in persian.get_body("plain").get_content()
    assert (states(), invite()) == (["sent"] * 3, 0)
    link_reissue(invitation=round_.invitations.first(), actor=owner)
    assert invite() == 1


def test_a_passing_failure_is_shown_and_retried_when_due(round_, owner, mailbox, invite, client_of):
    mailbox.refusal = "451 Try later"
    invite()
    deliver()
    assert "451 Try later" in client_of(owner).get(round_.get_absolute_url() + "mail/").text
    mailbox.refusal = None
    deliver()
    assert states() == ["waiting"] * 3
    pass_time(minutes=1)
    deliver()
    assert (states(), len(mailbox.received)) == (["sent"] * 3, 3)


def test_a_final_refusal_waits_for_the_analyst(round_, owner, mailbox, invite, client_of):
    mailbox.refusal = "550 No such user"
    invite()
    deliver()
    assert states() == ["failed"] * 3
    mailbox.refusal = None
    expert_update(expert=round_.study.experts.first(), actor=owner, email="mended@plant.example")
    client_of(owner).post(round_.get_absolute_url() + "mail/", {"action": "retry"})
    deliver()
    assert (states(), len(mailbox.to("mended@plant.example"))) == (["sent"] * 3, 1)


def test_a_stopped_server_is_given_up_after_the_last_try(invite, settings):
    settings.EMAIL_URL = f"smtp://127.0.0.1:{free_port()}"
    invite()
    for _try in range(delivery.ATTEMPTS):
        assert states() == ["waiting"] * 3
        deliver()
        pass_time(hours=4)
    assert states() == ["failed"] * 3
    assert "refused" in Mail.objects.first().last_error


def test_the_sweep_recovers_lost_tasks_and_dead_workers(round_, mailbox, worker):
    now, links = timezone.now(), [invitation.links.get() for invitation in round_.invitations.all()]
    rows = [("waiting", 0), ("sending", 1), ("sending", delivery.ATTEMPTS)]
    for link, (state, attempts) in zip(links, rows, strict=True):
        Mail.objects.create(link=link, kind="invitation", state=state, attempts=attempts, due_at=now, site_address=SITE)
    sweep_mail.delay()
    sweep_mail.delay()
    wait_until(lambda: states() == ["sent", "sent", "failed"])
    assert len(mailbox.received) == 2


@pytest.mark.parametrize("carried_out", [False, True])
@pytest.mark.parametrize("statement", range(3), ids=["claim", "read", "record"])
def test_a_database_restart_at_any_step_sends_once_and_at_once(
    transactional_db, round_, mailbox, statement, carried_out
):
    link = round_.invitations.first().links.get()
    mail = Mail.objects.create(link=link, kind="invitation", due_at=timezone.now(), site_address=SITE)
    on_the_outbox = count()

    def restart(execute, sql, *rest):
        if Mail._meta.db_table not in sql or next(on_the_outbox) != statement:
            return execute(sql, *rest)
        if carried_out:
            execute(sql, *rest)
        raise OperationalError("server closed the connection unexpectedly")

    with connection.execute_wrapper(restart):
        delivery.send_mail(mail.pk)
    assert next(on_the_outbox) > 3, "the statement was never cut off and repeated"
    mail.refresh_from_db()
    assert (mail.state, mail.attempts, len(mailbox.received)) == ("sent", 1, 1)


def test_reminders_go_to_the_unfinished_by_hand_and_on_schedule(round_, owner, mailbox, invite):
    def remind():
        return services.reminders_send(round_=round_, actor=owner, site=SITE)

    def sweep_after(days):
        mailbox.received.clear()
        pass_time(days=days)
        sweep_mail()
        sweep_mail()
        deliver()
        return len(mailbox.received)

    invite()
    deliver()
    assert remind() == 0
    round_.invitations.filter(expert__code="E1").update(finished=True)
    assert sweep_after(9) == 0
    assert (remind(), remind()) == (2, 0)
    deliver()
    assert link_in(mailbox.to("shift@plant.example")[0]) == SITE + link_of(round_, "E2")
    round_update(round_=round_, actor=owner, remind_every_days=3, deadline=timezone.localdate())
    assert [sweep_after(2), sweep_after(1)] == [0, 2]
    round_update(round_=round_, actor=owner, deadline=timezone.localdate() - timedelta(days=1))
    assert sweep_after(3) == 0
    round_update(round_=round_, actor=owner, deadline=None)
    assert [sweep_after(3) for _time in range(4)] == [2, 2, 2, 0]


def test_a_waiting_message_is_dropped_when_the_round_closes(round_, owner, mailbox, invite):
    invite()
    round_close(round_=round_, actor=owner)
    deliver()
    assert (states(), mailbox.received) == (["cancelled"] * 3, [])


def test_without_a_server_nothing_claims_to_be_sent(round_, owner, client_of, settings):
    settings.EMAIL_URL = ""
    text = client_of(owner).post(round_.get_absolute_url() + "mail/", {"action": "invite"}).text
    assert "No mail server is set" in text
    assert states() == []


def test_the_servers_address(settings):
    settings.EMAIL_URL, settings.EMAIL_SENDER = "smtp+tls://risk%40plant.example:p%2Fw@mail.plant.example", ""
    server = mail_server()
    connection = server.connection()
    assert (connection.port, connection.use_tls, connection.password) == (587, True, "p/w")
    assert server.sender == connection.username == "risk@plant.example"
    for settings.EMAIL_URL in ("mail.plant.example", "smtp://user:se/cret@host", "smtp://host?tls=1", "smtp://host"):
        with pytest.raises(InputError, match=r"EMAIL_URL cannot be read|RISKSTUDY_MAIL_FROM") as refused:
            mail_server()
        assert "cret" not in str(refused.value)
