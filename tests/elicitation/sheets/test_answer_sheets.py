import pytest

from elicitation.fuzzy.scales import BUILT_IN
from elicitation.sheets import with_answers
from elicitation.sheets.answers import read_answers
from riskstudy.document.schema import Event, Scale, Term
from riskstudy.problems import InputError
from tests.spreadsheets import TANK, workbook

EXPERTS = {"E1": ["Manager", "manager@example.org"], "E2": ["Specialist A"]}
MEANT = {"E1": {"X1": "H", "X3": "VL"}, "E2": {"X1": "M", "X3": "L"}}


def read(content, *, experts=EXPERTS, events=TANK.events, scale=BUILT_IN["five_triangles"]):
    return read_answers(content, experts=experts, events=events, scale=scale, objection=lambda *_ids: None)


@pytest.mark.parametrize(
    "content",
    [
        "\tE1\tE2\nX1\tH\tM\nX3\tVL\tL",
        "expert,X1,X3\ne1,h,vl\ne2,m,l",
        "Prepared by,Manager\n\nNo,Event,Description,E1,E2,Notes\n1,X1,,H,M,High\n2,X3,Sabotage,VL,L,",
        "Event,E1,E2\n,Manager,Specialist A\nX1,H,M\nEvent,E1,E2\nX3,VL,L\nWeight,0.6,0.4\nSource: interviews",
        "Event,E1,E2,Consensus\nCathodic protection cells fail,H,M,H\nsabotage,VL,L,L",
        "Event,Manager (E1),E2 - Specialist A\nX1: whatever,High (H),3 - Medium\nX3 Sabotage,very-low,Low.",
        "Email,How likely? [X1 - Cathodic protection cells fail],X1 - reason,How likely? [Sabotage]\n"
        "MANAGER@example.org,High,old cells,Very low\nE2,Medium,,Low",
        "Time,Name,Cathodic protection cells fail (X1),2. Sabotage\n1/2/26,Manager,H,VL\n1/3/26,Specialist A,M,L",
        "Answer,Event,Expert,Reason\nH,X1,E1,rust\nM,X1,E2\nVL,X3,E1\nL,X3,E2\nL,X3,E2\n,X4,E2",
        "E1,X1,H\nE2,X1,M\nE1,X3,VL\nE2,X3,L",
        "Event,Expert 1,خبره ۲\nX1,بالا,M\nX3,خیلی پایین,L\n\nKey\nVL,Very low\nL,Low",
        "Name,How likely is: Sabotage?,X1 - likelihood,X1 - severity\nE1,VL,H,L\nE2,L,M,L",
        workbook(
            A=[["Expert: E1"], ["Event", "Answer"], ["X1", "H"], ["X3", "VL"]],
            B=[["Name", "Specialist A"], ["Event", "Answer"], ["X1", "M"], ["X3", "L"]],
        ),
        "wer;was;wie\nE1;X1;H\nE2;X1;M\nE1;X3;VL\nE2;X3;L",
        "کارشناس,رویداد,پاسخ\nE۱,X۱,زياد\nE۲,X۱,متوسط\n\u200fE1,X3,بسيار\u200cكم\nE2,X3,کم",
        "| Event | E1 | E2 |\n|---|---|---|\n| X1 | H | M |\n| X3 | VL | L |",
        "Event   E1         E2\nX1      High       Medium\nX3      Very low   Low",
        workbook(About=[["Notes on the panel"]], Data=[["Event", "E1", "E2"], ["X1", "H", "M"], ["X3", "VL", "L"]]),
        workbook(
            E1=[["Event", "Answer"], ["X1", "H"], ["X3", "VL"]], E2=[["Event", "Answer"], ["X1", "M"], ["X3", "L"]]
        ),
    ],
    ids=lambda content: "xlsx" if isinstance(content, bytes) else None,
)
def test_layouts(content):
    assert read(content).answers == MEANT


@pytest.mark.parametrize("text", ["Can’t judge", "I can't judge this", "don't know", "N/A", "-", "نمي دانم"])
def test_cannot_judge_is_an_answer_and_an_empty_cell_is_not(text):
    assert read(f"Event,E1,E2\nX1,{text},\nX3,,L").answers == {"E1": {"X1": None}, "E2": {"X3": "L"}}


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Event,E1\nX1,Hihg", "Row 2, column B: “Hihg” .* nearest in spelling is “High”"),
        ("Event,E1\nX1,Low (very)", "not a term"),
        ("Event,E1\nX1,Low - Medium", "could mean L or M"),
        ("Event,E1\nX1,Fairly low", "not a term"),
        ("Event,E1,Specialist C\nX1,H,L", "Row 1, column C: “Specialist C” is not an expert"),
        ("Event,E1\nX1,H\nX1.1,L", "Row 3, column A: “X1.1” is not an event"),
        ("Event,E1\nX1,H,L", "Row 2, column C: “L” has no heading"),
        ("Event,E1\nX1,H\n,L", "Row 3, column A: This is empty"),
        ("Event,E1,Manager\nX1,H,L", "E1 has two answers for X1"),
        ("Event,E1\nX1,H\nX1,can't judge", "E1 has two answers for X1"),
        ("Event,Description,E1\nX1,Sabotage,H\nX4,Tank wall is punctured,L", "belongs to X3, but stands beside X1"),
        ("Event,E1\nX1 - Sabotage,H", "could mean X1 or X3"),
        ("Event,E1,E2\nX1,H,M\nX3;L;M", "all in one cell"),
        ("Event  E1  E2\nX1  H  M\nX3      L", "Only spaces"),
        ("Expert,Event,Answer\nE1,X1,H\n,X3,L", "Row 3, column A: This is empty"),
        ("Expert,Event,Answer\nE9,X1,H", "“E9” is not an expert"),
        ("Expert,Event,Answer\nE1,X1,H,L", "outside the column of answers"),
        ("Panel,Manager,Specialist A\nEvent,E2\nX1,H", "Row 2, column B: This column is already headed “Manager”"),
        ("Event,E1\nX1,H\nEvent,E7\nX3,L", "Row 3, column B: This column is already headed"),
        ("Event,E1\nX1,H\nX33,hi", "Row 3, column A: “X33” is not an event"),
        ("Event,E1,E4\nX1,H,don't know", "Row 1, column C: “E4” is not an expert"),
        ("Expert,Event,Confidence\nE1,X1,H", "No table of answers"),
        ("Expert: E1\nEvent,Answer\nX1,H\nExpert: E2\nX3,L", "Row 4, column A: The answers above are those of E1"),
        ("Expert: E1\nEvent,Answer\nX1,H\nExpert: E7\nX3,L", "Row 4, column A: The answers above are those of E1"),
        ("Event,E1,E2\nX1,,", "holds no answers"),
        ("Event,A,B\nX1,H,L", "No table of answers .*E1, E2"),
    ],
)
def test_refusals(content, said):
    with pytest.raises(InputError, match=said):
        read(content)


def test_all_problems_come_at_once_up_to_a_limit():
    with pytest.raises(InputError) as refused:
        read("Event,E1,E9\nX1,Hihg,L\nX77,H,H\nX3,L,L\nX3,M,L")
    assert sorted(problem.place for problem in refused.value.problems) == [
        "Row 1, column C",
        "Row 2, column B",
        "Row 3, column A",
        "Row 5, column B",
    ]
    with pytest.raises(InputError, match="stopped after 200"):
        read("Event,E1\n" + "X1,what\n" * 300)


def test_words_follow_the_label_and_never_the_id_alone():
    terms = [Term(id="1", label="بسیار کم", number=[0, 0, 1]), Term(id="L", label="Likely", number=[0, 1, 1])]
    scale = Scale(terms=terms)
    answers = read("Event,E1,E2\nX1,Very low,likely\nX3,خیلی کم,L", scale=scale).answers
    assert answers == {"E1": {"X1": "1", "X3": "1"}, "E2": {"X1": "L", "X3": "L"}}
    with pytest.raises(InputError, match="not a term"):
        read("Event,E1\nX1,Low", scale=scale)


def test_where_experts_and_events_share_ids_the_corner_decides():
    study = {"experts": {"1": [], "2": []}, "events": [Event(id="1"), Event(id="2")]}
    assert read("Event,1,2\n1,,H\n2,L,", **study).answers == {"2": {"1": "H"}, "1": {"2": "L"}}
    assert read("Expert,1,2\n1,,H\n2,L,", **study).answers == {"1": {"2": "H"}, "2": {"1": "L"}}
    assert read("Event,Expert,Answer\n1,2,H", **study).answers == {"2": {"1": "H"}}
    for unclear in (",1,2\n1,,H\n2,L,", "1,2,H\n2,2,L", "a,b,Answer\n1,2,H"):
        with pytest.raises(InputError):
            read(unclear, **study)


def test_a_numbered_name_of_the_study_is_not_taken_for_a_code():
    experts = {"E1": ["Expert 2"], "E2": ["Manager"]}
    assert read("Event,Expert 2\nX1,H", experts=experts).answers == {"E1": {"X1": "H"}}
    with pytest.raises(InputError, match="“Expert 1” is not an expert"):
        read("Event,Expert 2,Expert 1\nX1,H,L", experts=experts)


def test_ids_that_are_also_terms():
    study = {"experts": {"H": [], "M": []}, "events": [Event(id="L"), Event(id="K")]}
    assert read("Event,H,M\nK,M,H\nL,L,VH", **study).answers == {"H": {"K": "M", "L": "L"}, "M": {"K": "H", "L": "VH"}}


def test_the_last_round_is_replaced_and_what_was_left_out_is_told():
    notes = []
    changed = with_answers(TANK, "a.csv", b"Event,E1,Area\nX1,VH,north", notes.append)
    assert changed.elicitation.rounds[-1].answers == {"E1": {"X1": "VH"}}
    assert notes == [
        "a.csv: Row 1, column C: “Area” and what stands under it were not read.",
        "a.csv: The table has no answers from: E2, E3.",
    ]
    with pytest.raises(InputError, match=r"a\.csv: Row 2, column B: X2 is not left to the experts"):
        with_answers(TANK, "a.csv", b"Event,E1\nX2,VH")


OTHER_QUESTIONS = [
    "Impact",
    "How sure are you?",
    "Severity",
    "How bad would it be?",
    "How confident are you in the likelihood?",
    "Likelihood of detection",
    "Cost",
    "پیامد",
    "چقدر مطمئن هستید؟",
    "تأثیر",
]
QUESTIONED = [
    "Name,{0} [Cathodic protection cells fail],{0} [Sabotage]\nE1,H,VL\nE2,M,L",
    "Name,{0} [X1],{0} [X3]\nE1,H,VL\nE2,M,L",
    "Name,X1 - {0},X3 - {0}\nE1,H,VL\nE2,M,L",
    "Event,E1 - {0},E2 - {0}\nX1,H,M\nX3,VL,L",
    "Question,E1,E2\n{0} [X1],H,M\n{0} [Sabotage],VL,L",
    "Expert,Question,Answer\nE1,{0} [X1],H\nE2,{0} [X1],M\nE1,{0} [X3],VL\nE2,{0} [X3],L",
    "Expert,Event,{0}\nE1,X1,H\nE2,X1,M\nE1,X3,VL\nE2,X3,L",
    "Expert,Event,Rating ({0})\nE1,X1,H\nE2,X1,M\nE1,X3,VL\nE2,X3,L",
    "Expert,Event,Asked,Answer\nE1,X1,{0},H\nE2,X1,{0},M\nE1,X3,{0},VL\nE2,X3,{0},L",
    ",{0},\nName,X1,X3\nE1,H,VL\nE2,M,L",
    "{0},E1,E2\nX1,H,M\nX3,VL,L",
]


@pytest.mark.parametrize("layout", QUESTIONED)
def test_only_a_question_on_likelihood_is_read(layout):
    for question in OTHER_QUESTIONS:
        with pytest.raises(InputError, match="does not ask how likely") as refused:
            read(layout.format(question))
        assert question in str(refused.value)
    for question in ("Likelihood", "How likely is each risk?", "احتمال وقوع", "Please rate each event"):
        assert read(layout.format(question)).answers == MEANT


@pytest.mark.parametrize(
    "content",
    [
        "Name,Reputation [Sabotage]\nE1,H",
        "Name,X1 (reputation),X3 (reputation)\nE1,H,L",
        "Name,Impact: Sabotage\nE1,H",
        workbook(Impact=[["Event", "E1"], ["X1", "H"]]),
    ],
    ids=lambda content: "xlsx" if isinstance(content, bytes) else None,
)
def test_an_unknown_question_and_a_sheets_name_are_heeded_too(content):
    with pytest.raises(InputError, match="does not ask how likely"):
        read(content)


@pytest.mark.parametrize(
    "content",
    [
        "Name,Impact [X1],Impact [X3],Likelihood [X1],Likelihood [X3]\nE1,L,L,H,VL\nE2,L,L,M,L",
        ",Likelihood,,Impact,\nName,X1,X3,X1,X3\nE1,H,VL,L,L\nE2,M,L,L,L",
        "Event,Asked,E1,E2\nX1,Likelihood,H,M\nX1,Impact,L,L\nX3,Likelihood,VL,L",
        "Expert,Event,Impact,Likelihood\nE1,X1,L,H\nE2,X1,L,M\nE1,X3,L,VL\nE2,X3,L,L",
    ],
)
def test_other_questions_beside_the_likelihoods_are_named_and_left(content):
    sheet = read(content)
    assert (sheet.answers, "“Impact" in sheet.notes[0]) == (MEANT, True)


@pytest.mark.parametrize(
    "content",
    [
        "Name,Vehicle impact,How likely? [Gas detection fails]\nE1,H,VL\nE2,M,L",
        "Name,X1 - Vehicle impact,Gas detection fails (X3)\nE1,H,VL\nE2,M,L",
        "Name,X1: impact of a lorry,Detector is dead [X3]\nE1,H,VL\nE2,M,L",
        "Consequence analysis of the depot\nEvent,E1 (operator),E2 (operator)\nX1,H,M\nX3,VL,L",
        "Likelihood and impact\nEvent,E1,E2\nX1,H,M\nX3,VL,L",
        "Event,Category,E1,E2\nX1,Impact,H,M\nX3,Instruments,VL,L",
    ],
)
def test_a_name_or_a_title_is_no_question(content):
    events = [Event(id="X1", label="Vehicle impact"), Event(id="X3", label="Gas detection fails")]
    assert read(content, events=events).answers == MEANT


@pytest.mark.parametrize("caption", ["Impact", "How sure are you?", "Risk rating", "شدت پیامد"])
@pytest.mark.parametrize(
    "content",
    [
        "Likelihood\nEvent,E1,E2\nX1,H,M\n\n{}\nEvent,E1,E2\nX3,VL,L",
        "Event,E1,E2\nX1,H,M\n{},,\nX3,VL,L",
        "Expert,X1,X3\nE1,H,VL\n{}\nE2,M,L",
        "Expert,Event,Answer\nE1,X1,H\n{}\nE1,X3,VL",
    ],
)
def test_a_section_on_something_else_is_not_read_as_likelihoods(content, caption):
    with pytest.raises(InputError) as refused:
        read(content.format(caption))
    assert [(each.code, caption in each.message) for each in refused.value.problems] == [("other_quantity", True)]


def test_a_group_of_events_or_a_footnote_is_no_other_section():
    assert read("Risk assessment\nRisk,E1,E2\nCorrosion\nX1,H,M\nHuman causes\nX3,VL,L\nImpact").answers == MEANT


def test_a_rating_of_risk_is_no_likelihood():
    assert read("Expert,Event,Asked,Answer\nE1,X1,Likelihood,H\nE1,X3,Risk,L").answers == {"E1": {"X1": "H"}}
    for content in ("Expert,Event,Risk\nE1,X1,H", "Risk level\nEvent,E1,E2\nX1,H,M"):
        with pytest.raises(InputError, match="does not ask how likely"):
            read(content)
