import math

import pytest

from elicitation.sheets import with_probabilities
from elicitation.sheets.probabilities import read_probabilities
from riskstudy.problems import InputError
from tests.spreadsheets import TANK, workbook


def as_percent(sheet):
    sheet["B2"].number_format = "0%"


@pytest.mark.parametrize(
    "content",
    [
        "X2,0.05\nX5,0.125",
        "Basic events\nX2;0,05\nX5;0,125",
        "X2 0.05\nX5 1/8",
        "Table 3. Probabilities of the events\nNo,Code,Description,Failure probability\n"
        "1,X2,,5%\n2,X5,,0.125\n,Total,,9",
        "Probability of events\nP,Event\n0.05,Transfer system fails\n0.125,X5 - roof\n,Source: handbook",
        "Event,Probability (%)\nX2,5\nX5,12.5 %",
        "Event,Probability\n,(%)\nX2,5\nX5,12.5",
        "رویداد;احتمال (درصد)\nX2;۵\nX5;۱۲/۵",
        "Event,Failure rate,Annual probability\nX2,1e-6,0.05\nX5,2e-6,0.125\nX6,3e-6,\nX5,,1/8",
        "Event,X2,X5\nProbability,0.05,0.125",
        "Table 3, probabilities\nFrom the handbook\nEvent,Note,Probability in 8760 h\nX2,,0.05\nX5,,0.125",
        "X2,X5\n0.05,0.125",
        "1,X2,0.05\n2,X5,0.125",
        "Event,Probability,Unit\nX2,5,%\nX5,0.125,per year",
        "Event,Unit,Type,Probability\nX2,Day tank,Flow rate meter,0.05\nX5,Unit 100,Pump,0.125",
        'id,probability\nX2,"0,05"\nid,probability\nX5,0.125',
        workbook(as_percent, S=[["Event", "Probability, %"], ["X2", 0.05], ["X5", 12.5]]),
        workbook(Rates=[["Event", "MTBF"], ["X2", 1]], P=[["Event", "Probability"], ["X2", 0.05], ["X5", "1 in 8"]]),
    ],
    ids=lambda content: "xlsx" if isinstance(content, bytes) else None,
)
def test_layouts(content):
    figures = read_probabilities(content, TANK).figures
    assert {event: figure.probability for event, figure in figures.items()} == {"X2": 0.05, "X5": 0.125}


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("id,probability\nX2,0,05", "Row 2, column C .*a piece of it"),
        ("id,probability,source\nX2,0,05", "a piece of it"),
        ("X2,0,05\nX5,0,125", "a piece of it"),
        ("X2 1 in 100\nX5 1 in 10", "a piece of it"),
        ("X2,0.1,0.2\nX5,0.1,0.2", "a second value"),
        ("id,probability\nX2,0.1\nx2,0.2", "X2 has two probabilities"),
        ("id,probability\nX2,1:4", "could mean 0.2 or 0.25"),
        ("id,probability\nX2,-0.1", "outside 0 to 1"),
        ("id,probability\nX2,0.1\nX77,High", "X77"),
        ("id,probability\nX77,0.1", "“X77” is not an event"),
        ("X77,0.1\nX2,0.1", "“X77” is not an event"),
        ("id,probability\nX2,0.1\nX5;0,2", "X5;0"),
        ("id,prior probability,posterior probability\nX2,0.1,0.2", "Keep only one"),
        ("id,Probability,,Source\n,low,high\nX2,0.1,0.2,book", "a second value"),
        ("id,failure rate\nX2,0.001", "not known to mean a probability"),
        ("Failure rates\nX2,0.001", "another quantity"),
        ("id,probability of success\nX2,0.9", "another quantity"),
        ("id,Probability (×10⁻³)\nX2,0.5", "another quantity or unit"),
        ("id,Probability\n,×10⁻³\nX2,0.5", "another quantity or unit"),
        ("All values x 10-3\nid,Probability\nX2,0.5", "another quantity or unit"),
        ("Table 3 (in %)\nid,Probability\nX2,0.5", "speaks of percentages"),
        ("id,Probability (E-3)\nX2,0.5", "another quantity or unit"),
        ("id,Probability per mille\nX2,0.5", "another quantity or unit"),
        ("id,Probability of no failure\nX2,0.9", "another quantity"),
        ("id,احتمال عدم وقوع\nX2,0.9", "another quantity"),
        ("id,Probability\nX2,0.5\nAll values x 10-3", "Row 3, column A.*another quantity or unit"),
        ("id,Probability\nX2,0.5\nNote: all values in %", "speaks of percentages"),
        ("id,Probability,Unit\nX2,0.001,1/h", "Row 2, column C.*mission time"),
        ("id,Value,Type\nX2,0.001,failure rate", "another quantity"),
        ("id,Probability,Exponent\nX2,0.5,-3", "may scale"),
        ("Failure rates\nid,Value\nX2,0.001", "another quantity"),
        ("Probabilities per hour\nid,Probability\nX2,0.001", "mission time"),
        ("0.05,X2,1", "a second value"),
        ("id,Probability\nX2,10E-4", "could mean 0.0001 or 0.001"),
        ("id,Probability per hour\nX2,0.001", "mission time of 8760 hours"),
        ("id,Prob,Freq\nX2,0.5,Y", "Row 2, column C.*a frequency or a rate"),
        ("id,Prob,Init\nX2,0.5,I", "a frequency or a rate"),
        ("id,Prob,Is frequency\nX2,0.5,1", "a frequency or a rate"),
        ("id,Prob,Per hour\nX2,0.5,yes", "a frequency or a rate"),
        ("id,Prob,Model\nX2,0.5,Frequency", "another quantity"),
        ("id,Prob,Data type\nX2,0.5,Initiating frequency (per year)", "another quantity"),
        ("id,Prob,Notes\nX2,0.5,failures per hour", "mission time"),
        ("id,Prob,Unit of measure\nX2,0.5,FIT", "another quantity"),
        ("id,Value,Unit\nX2,0.5,/yr", "another quantity"),
        ("id,احتمال,توضیح\nX2,0.5,در ساعت", "mission time"),
        ("id,Prob,Frequency\nX2,1,0.2", "Row 1, column C.*no unit of time"),
        ("id,Prob,Lambda (per 10^6 h)\nX2,1,4.0", "unit in .* is not read"),
        ("id,Prob,Failure rate (FIT)\nX2,1,4.0", "unit in .* is not read"),
        ("Rates are per million hours\nid,Prob,Lambda\nX2,1,4.0", "unit in .* is not read"),
        ("id,Prob,Lambda,Tau\nX2,1,4e-6,720", "tested or repaired"),
        ("id,FdT,Prob,Lambda,Tau\nX2,7,1,4e-6,720", "Calculation type “7”"),
        ("id,FdT,Prob\nX2,3,1.0", "Calculation type “3”"),
        ("id,Prob,Lambda,Rate per year\nX2,1,4e-6,0.5", "give this event a rate"),
        ("id,Prob,Rate per year,Mission\nX2,1,0.5,24", "“Mission” names no unit"),
        ("id,Prob,Lambda\nX2,1,-4e-6", "below 0"),
        ("id,Prob,Lambda\nX2,0,05", "a piece of it"),
        ("id,Probability in 10 years\nX2,0.001", "Row 1, column B"),
        ("id,Probability over 5 years\nX2,0.001", "mission time of 8760 hours"),
    ],
)
def test_refusals(content, said):
    with pytest.raises(InputError, match=said):
        read_probabilities(content, TANK)


def test_a_probability_replaces_any_figure_and_leaves_the_other_events():
    notes = []
    table = b"Event,Probability,Source\nX1,0.5,Plant records\nX2,,"
    first, *others = with_probabilities(TANK, "e.csv", table, notes.append).events
    assert (first.figure_keys, first.probability, first.source) == (["probability"], 0.5, "Plant records")
    assert first.label == TANK.events[0].label
    assert others == TANK.events[1:]
    assert notes == ["e.csv: These are listed with no probability, and stay as they are: X2."]


@pytest.mark.parametrize(
    "content",
    [
        "Name,FdT,Prob,Lambda,Tau,Mission\nX2,1,1.0E-002,0.0E+000,0,0\nX5,3,1.000E+000,4.000E-006,0,8.760E+003",
        "Name,FdT,Prob,Lambda,Mission\nX2,1,0.01,9e-3,24\nX5,3,0.5,4e-6,0",
        "Name,Prob,Lambda\nX2,0.01,0\nX5,0,4e-6",
        "Name;λ;Probability\nX2;;0,01\nX5;4,0E-06;",
        "Name,Probability,Failure rate\nX2,0.01,-\nX5,1,4e-6",
        "Name,Probability,Failure rate (1/h)\nX2,0.01,\nX5,-,4e-6",
        "Name,Probability,Frequency (/y)\nX2,0.01,\nX5,1,0.03504",
        "Name,Probability,Rate\n,,per year\nX2,0.01,\nX5,1,0.03504",
        "Rates are per year\nName,Probability,Lambda\nX2,0.01,\nX5,1,0.03504",
        "Name,Probability,Rate,Unit\nX2,0.01,,per demand\nX5,1,0.03504,per year",
        "Name,Probability,MTBF (h),Test frequency\nX2,0.01,,1/yr\nX5,,250000,",
        "Name,X2,X5\nProb,0.01,1\nLambda,0,4e-6",
        *(
            f"Name,Prob,{heading}\nX2,0.01,\nX5,1,0.03504"
            for heading in (
                *("Lambda (1/a)", "Lambda p.a.", "Failure rate (a-1)", "Failure rate (y⁻¹)", "LambdaPerYear"),
                *("Rate [1/Jahr]", "Leak frequency (per year)", "Frequency of release per operating year"),
            )
        ),
        *(f"Name,Prob,Lambda,Unit\nX2,0.01,,\nX5,1,0.03504,{unit}" for unit in ("1/a", "pa", "annual", "y⁻¹")),
        "Name,Prob,Lambda (/d)\nX2,0.01,\nX5,0,9.6e-5",
        "Name,Prob,Lambda,Per\nX2,0.01,,\nX5,1,0.03504,year",
        "All rates are yearly\nName,Prob,Lambda\nX2,0.01,\nX5,1,0.03504",
        "Rates of tanks T-1/T-2\nName,Prob,Lambda as per OREDA,Unit\nX2,0.01,,Tanks/pumps\nX5,1,4e-6,Utilities",
        "رویداد;احتمال;نرخ خرابی (در ساعت)\nX2;۰/۰۱;۰\nX5;۱;۰٫۰۰۰۰۰۴",
        workbook(S=[["Name", "Prob", "Lambda"], ["X2", 0.01, 0], ["X5", 1, 4e-6]]),
    ],
    ids=lambda content: "xlsx" if isinstance(content, bytes) else None,
)
def test_a_rate_is_read_in_place_of_a_placeholder(content):
    notes = []
    content = content if isinstance(content, bytes) else content.encode()
    events = {event.id: event for event in with_probabilities(TANK, "e", content, notes.append).events}
    assert (events["X2"].probability, events["X5"].figure_keys) == (0.01, ["failure_rate_per_hour"])
    assert events["X5"].failure_rate_per_hour == pytest.approx(4e-6, rel=1e-12)
    assert "e: For these the rate was read, and not the probability: X5." in notes


@pytest.mark.parametrize(
    ("content", "quoted"),
    [
        *((f"Name,Prob,{each}\nX5,1,0.03", each) for each in ("Lambda (per min)", "λ (1/s)", "Rate per km-year")),
        *((f"Name,Prob,Lambda,Unit\nX5,1,0.03,{each}", each) for each in ("per demand", "1/min", "per m per year")),
        *((f"Name,Value,Unit\nX5,0.03,{each}", each) for each in ("pa", "/min", "per tank per year")),
        ("Name,Prob,Unit\nX5,0.03,per km-year", "per km-year"),
        ("Name,Prob,Lambda,Mission (min)\nX5,1,0.03,30", "Mission (min)"),
        ("Annual failure data\nName,Prob,Lambda\nX5,1,0.03", "Lambda"),
        ("Name,Prob,Lambda\nX5,1,0.03\nAll figures per minute", "Lambda"),
        ("Name,Prob,Lambda,Proof test (months)\nX5,1,3e-7,60", "tested or repaired"),
    ],
)
def test_a_unit_that_is_stated_never_passes_for_none(content, quoted):
    with pytest.raises(InputError) as refused:
        read_probabilities(content, TANK)
    assert quoted in refused.value.problems[0].message


def test_a_rows_own_mission_time_counts():
    sheet = read_probabilities("Name,Prob,Lambda,Mission\nX2,1,1e-3,24", TANK)
    assert sheet.figures["X2"].probability == pytest.approx(1 - math.exp(-0.024))
    assert ("mission time of their own" in sheet.notes[0], "per hour" in sheet.notes[1]) == (True, True)


def test_a_probability_that_is_meant_stays_and_a_rate_beside_it_is_told_of():
    sheet = read_probabilities("Name,Prob,Lambda,Repair rate\nX2,1,0,0.1\nX5,0.2,1e-6,\nX6,0,,", TANK)
    assert [figure.probability for figure in sheet.figures.values()] == [1, 0.2, 0]
    assert sheet.notes[-1] == "These also have a rate in the table, which was not read: X5."
