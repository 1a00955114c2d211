from datetime import UTC, date, datetime, timedelta

import pytest
from django.utils import translation

from elicitation.invitations.letters import letter
from elicitation.rounds.forms import ScheduleForm
from riskstudy.dates import date_text, moment_text, parse_date, typed_date_text
from riskstudy.problems import InputError
from riskstudy.translation import using


@pytest.mark.parametrize(
    ("day", "persian"),
    [
        (date(1979, 2, 11), "22 بهمن 1357"),
        (date(2024, 3, 20), "1 فروردین 1403"),
        (date(2025, 3, 20), "30 اسفند 1403"),
        (date(2025, 3, 21), "1 فروردین 1404"),
    ],
)
def test_known_days(day, persian):
    with using("fa"):
        assert date_text(day) == persian


def test_english_stays_gregorian():
    assert moment_text(datetime(2025, 3, 21, 9, 5, tzinfo=UTC)) == "21 March 2025, 09:05 UTC"


@pytest.mark.parametrize("language", ["en", "fa"])
def test_a_shown_date_reads_back(language):
    days = [date(2023, 1, 1) + timedelta(days=count) for count in range(1500)]
    with using(language):
        assert [parse_date(typed_date_text(day)) for day in days] == days


@pytest.mark.parametrize("text", ["۱۴۰۴/۱/۱", "1404-01-01", "\u200f١٤٠٤.٠١.٠١ ", "2025-03-21"])
def test_either_calendar_and_any_digits_are_read(text):
    assert parse_date(text) == date(2025, 3, 21)


@pytest.mark.parametrize(
    "text", ["1404/12/30", "1404/13/01", "2025-02-29", "04/01/01", "21/3/2025", "1750-1-1", "soon"]
)
def test_what_is_no_day_is_refused(text):
    with pytest.raises(InputError):
        parse_date(text)


def test_a_deadline_is_typed_in_the_readers_calendar():
    form = ScheduleForm(None, initial={"deadline": date(2025, 3, 21)})
    assert 'type="date" name="deadline" value="2025-03-21"' in str(form["deadline"])
    with translation.override("fa"):
        assert 'type="text" name="deadline" value="1404/01/01"' in str(form["deadline"])
        posted = ScheduleForm({"deadline": "۱۴۰۴/۰۱/۰۱"})
        assert posted.is_valid()
    assert posted.cleaned_data["deadline"] == date(2025, 3, 21)


def test_a_mail_gives_the_deadline_in_the_experts_calendar(floating_roof):
    invitation = floating_roof.rounds.first().invitations.first()
    invitation.round.deadline = date(2031, 3, 21)
    assert "21 March 2031" in letter(invitation, "/answer/").text
    invitation.expert.language = "fa"
    assert "1 فروردین 1410" in letter(invitation, "/answer/").text
