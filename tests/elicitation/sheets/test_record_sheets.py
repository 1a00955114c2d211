import io
from datetime import date

import openpyxl
import pytest

from elicitation.sheets.records import read_records
from elicitation.sheets.templates import records_template
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import InputError
from riskstudy.translation import using
from tests.fixtures.people import SMALL_STUDY

DOCUMENT = document_from_data(SMALL_STUDY)
HEADER = "Event,Period,Failures,Demands,Hours\n"


def read(content):
    found = read_records(content, DOCUMENT).records.items()
    return [(id_, each.period, each.failures, each.demands, each.hours) for id_, records in found for each in records]


@pytest.mark.parametrize(
    "text",
    [
        HEADER + 'ALARM,2024,2,"1,200",\nVALVE,2024,0,,8760.5\nGAUGE,,,,\nTotal,,2,1200,8760.5',
        "Log\n\nHours (h);No. of failures;Tests;Year;Event\n-;2;1200;2024;Alarm fails\n8760,5;0;;2024;valve",
        "رویداد\tسال\tتعداد خرابی\tتعداد تقاضا\tساعت\nALARM\t2024\t۲\t۱۲۰۰\t\nVALVE\t2024\t۰\t\t۸۷۶۰٫۵",
        "Event,ALARM,VALVE\nPeriod,2 024,2024.0\nFailures,2,0\nDemands,1200,\nHours,,8760.5",
    ],
)
def test_spellings_of_one_table(text):
    assert read(text) == [("ALARM", "2024", 2, 1200, None), ("VALVE", "2024", 0, None, 8760.5)]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        (HEADER + "ALARM,2024,5,3,", "Row 2, column C", "more failures"),
        (HEADER + "ALARM,2024,,3,", "Row 2, column C", "0 if there was none"),
        (HEADER + "ALARM,2024,1,3,4", "Row 2, column C", "either demands or hours"),
        (HEADER + "ALARM,2024,1.5,3,", "Row 2, column C", "whole number"),
        (HEADER + "ALARM,2024,1,1.000,", "Row 2, column D", "1 or 1000"),
        (HEADER + "ALARM,2024,1,,8,760", "Row 2, column F", "piece of the number"),
        (HEADER + "ALARM,,1,3,", "Row 2, column B", "Name the period"),
        (HEADER + "ALARN,2024,1,3,", "Row 2, column A", "ALARM"),
        (HEADER + "ALARM,2024,1,3,\nALARM,۲۰۲۴,1,3,", "Row 3, column B", "same period"),
        ("Event,Failures,Hours (thousands)\nALARM,1,8", "Row 1, column C", "unit"),
        ("Event,Failures,Demands,Tests\nALARM,1,8,9", "Row 1, column D", "only one"),
        ("Event,Failures\nALARM,1", "", "Demands or Hours"),
    ],
)
def test_refusals(text, place, words):
    with pytest.raises(InputError) as refused:
        read(text)
    (problem,) = refused.value.problems
    assert problem.place.startswith(place)
    assert words in problem.message


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_template_reads_back_without_a_remark(language):
    with using(language):
        book = openpyxl.load_workbook(io.BytesIO(records_template(DOCUMENT.events)))
    book.active["C2"], book.active["D2"], book.active["F2"] = date(2024, 3, 1), 1, 8.125
    book.save(filled := io.BytesIO())
    assert read(filled.getvalue()) == [("VALVE", "2024-03-01", 1, None, 8.125)]
    assert read_records(filled.getvalue(), DOCUMENT).notes == []
