import pytest

from elicitation.fuzzy import rubrics
from elicitation.sheets.experts import read_experts
from riskstudy.document.schema import Expert
from riskstudy.problems import InputError
from tests.spreadsheets import workbook


def read(content, known=()):
    return read_experts(content, known=known, rubric=rubrics.DEFAULT)


@pytest.mark.parametrize(
    "content",
    [
        "Code,Language,Position,Experience,Education,Age,Score\nA1,fa,manager,25,bachelor,55,12.5",
        "The panel\n\nExpert;LANGUAGE;Job title;Experience (years);Degree;Age;Weight\n"
        "A1;Farsi;Manager;25 years;B.Sc.;55;12,5",
        "ردیف,کد,زبان,سمت,سابقه کار,تحصيلات,سن,امتیاز\n۱,A1,فارسي,مدير,۲۵ سال,ليسانس,۵۵,۱۲/۵",
        "```csv\nCode,Language,Position,Experience,Education,Age,Score\n,,,(years),,(years),-\n"
        "A1,fa,manager,25,bachelor,55,12.5\n```",
        "Code,A1\nLanguage,Persian\nPosition,Manager\nExperience,25.5\nEducation,Bachelor’s degree\nAge,55\nScore,12.5",
        workbook(
            S=[
                ["ID", "Language", "Role", "Years of experience", "Education", "Age", "Score", "Weight"],
                ["A1", "fa", "Manager", 25, "Bachelor's", 55.0, 12.5, 1],
                ["Total", None, None, None, None, None, 12.5, 1],
                ["Source: the personnel office"],
            ]
        ),
    ],
    ids=lambda content: "xlsx" if isinstance(content, bytes) else None,
)
def test_layouts(content):
    profile = {"position": "manager", "experience": 25, "education": "bachelor", "age": 55}
    assert read(content).experts == [{"code": "A1", "language": "fa", "score": 12.5, **profile}]


@pytest.mark.parametrize(
    "content",
    [
        "Name,E-mail\nShift supervisor,shift@example.org",
        "First name,Last name,Email address\nShift,supervisor,\u200eshift@example.org",
        "Shift supervisor <shift@example.org>",
        "Shift supervisor\tshift@example.org",
    ],
)
def test_names_and_addresses(content):
    assert read(content).experts == [{"code": "E1", "name": "Shift supervisor", "email": "shift@example.org"}]


def test_known_experts_are_found_and_new_ones_get_free_codes():
    known = [Expert(id="E1"), Expert(id="E2", email="b@example.org"), Expert(id="E3", name="Fitter")]
    sheet = read("Code,Name,Email\ne1,Chemist,\n,Welder,B@example.org\n,fitter,\n,Rigger,\nE4,Driver,", known)
    assert [row["code"] for row in sheet.experts] == ["E1", "E2", "E3", "E5", "E4"]


def test_a_position_off_the_rubric_is_kept_with_a_note():
    sheet = read("Name,Position\nFitter,Manger")
    assert sheet.experts[0]["position"] == "Manger"
    assert sheet.notes == [
        "Row 2, column B: “Manger” is not on the rubric, so it earns no points yet. Did you mean “Manager”?"
    ]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Name,Email\nFitter,not an address", "Row 2, column B: .* not an email address"),
        ("Name,Age\nFitter,1975", "outside 0 to 120"),
        ("Name,Experience\nFitter,۱۰-۵", "is a range"),
        ('Name,Score\nFitter,"1,234"', "could mean 1.234 or 1234"),
        ("Name,Score\nFitter,0", "above 0"),
        ("Name,Score\nFitter,12,5", "has no heading"),
        ("Name,Language\nFitter,Klingon", "English or Persian"),
        ("Name,Age\nFitter,40\nfitter,41", "listed twice"),
        ("Name,Age\n,40", "no code, name or email"),
        ("Name,Age,Age\nFitter,40,41", "Keep only one"),
        ("Fitter,40,Manager", "No table of experts"),
        ("Name,Age", "holds no experts"),
    ],
)
def test_refusals(content, said):
    with pytest.raises(InputError, match=said):
        read(content)


def test_lists_with_no_headings():
    assert read("Inspector\nShift lead").experts == [
        {"code": "E1", "name": "Inspector"},
        {"code": "E2", "name": "Shift lead"},
    ]
    assert read("Inspector <a@plant.example>; b@plant.example").experts == [
        {"code": "E1", "name": "Inspector", "email": "a@plant.example"},
        {"code": "E2", "email": "b@plant.example"},
    ]


def test_months_are_not_taken_for_years():
    with pytest.raises(InputError, match=r"Row 1, column B: .* Give it in years"):
        read("Name,Experience (months)\nInspector,18")
