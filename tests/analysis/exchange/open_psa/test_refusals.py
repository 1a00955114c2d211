import pytest

from analysis.exchange.files import read_files
from analysis.exchange.open_psa import limits
from riskstudy.problems import InputError
from tests.analysis.studies import MISSION_TIME, event, gate, model, parameter, use, xml

SOUND = gate("Top", use("A")), event("A", 0.1)


def problems(*contents):
    with pytest.raises(InputError) as error:
        read_files([(f"{number}.xml", content) for number, content in enumerate(contents, 1)], "Top", finished=True)
    return error.value.problems


def nested(tag, inner, depth, **attributes):
    for _ in range(depth):
        inner = xml(tag, inner, **attributes)
    return inner


@pytest.mark.parametrize(
    ("definition", "said"),
    [
        *(
            (xml(tag, name="X"), f"<{tag}>")
            for tag in ("define-consequence", "define-substitution", "define-alignment")
        ),
        (xml("define-extern-library", name="X", path="x"), "<define-extern-library>"),
        (xml("include", file="other.xml"), "give all the model's files together"),
        ('<x:include xmlns:x="http://www.w3.org/2001/XInclude" href="other.xml"/>', "<include> is not supported"),
        (xml("define-gates", name="X"), "Did you mean “define-gate”"),
        (xml("define-gate", use("A")), "needs the attribute “name”"),
        (event("A", 0.2), "“A” is defined twice. The first time is at 1.xml, line 4"),
        (event("B", 0.2, role="secret"), "“private” or “public”"),
        (gate("G"), "too few arguments"),
        (gate("G", use("A", "A")), "too many arguments"),
        (gate("G", xml("inhibit", use("A"))), "<inhibit> is not known"),
        (gate("G", xml("not", use("A", "Top"))), "<not> has too many arguments"),
        (gate("G", xml("or", use("A"), "B")), "The text “B” cannot stand in <or>"),
        (gate("G", xml("or", use("A"), min=2)), "attribute “min” of <or>"),
        (gate("G", xml("event", name="A", negated="true")), "attribute “negated”"),
        (gate("G", xml("event", use("A"), name="A")), "<event> is not known, or cannot stand here"),
        (gate("G", xml("atleast", use("A"), min=2)), "“min” is 2"),
        (gate("G", xml("atleast", use("A"), min=0.5)), "not a whole number"),
        (gate("G", xml("cardinality", use("A", "Top"), min=2, max=1)), "from 0 to 1"),
        (gate("G", use("Topp")), "Did you mean “Top”"),
        (gate("G", use("A", tag="gate")), "used as “gate”, but it is defined as “basic-event”"),
        (gate("G", xml("or", xml("and", use("G")))), "cycle: G → G.1 → G"),
        (gate("G", nested("or", use("A"), 3000)), "nested more than 100"),
        (nested("define-component", "", 3000, name="C"), "nested more than 100"),
        (event("B", nested("abs", 0.1, 3000)), "nested more than 100"),
        (event("B", nested("abs", 0.1, 60)), "nested more than 40"),
        (event("B", "0.1"), "The text “0.1” cannot stand"),
        (event("B", 1.5), "outside 0 to 1"),
        *(
            (event("B", xml("float", value=text)), f"“{text}” is not a finite")
            for text in ("0,1", "NaN", "1e999", "1_0")
        ),
        (event("B", xml("extern-function", name="f")), "<extern-function>"),
        (event("B", xml("test-initiating-event", name="I")), "<test-initiating-event>"),
        (event("B", xml("periodic-test", 1, 2, 3)), "number of arguments: 3"),
        (event("B", xml("switch", xml("bin", 1, 0.1), 0.2)), "<bin>"),
        (event("B", xml("exponential", -1, 5)), "cannot be negative"),
        (event("B", use("rate", tag="parameter")), "“rate” is not defined"),
        (event("B", xml("exponential", 1, xml("system-mission-time", unit="years"))), "Units are not converted"),
        (parameter("A", xml("div", MISSION_TIME, 0)), "8760 / 0"),
        (parameter("pi", use("pi", tag="parameter")), "cycle"),
        (xml("define-house-event", xml("constant", value="maybe"), name="H"), "neither true nor false"),
        (xml("define-house-event", 0.5, name="H"), "<float>"),
    ],
    ids=lambda value: value[:30],
)
def test_a_refusal_names_the_cause_file_and_line(definition, said):
    (problem,) = problems(model(*SOUND, definition))
    assert problem.place.startswith("1.xml, line 5")
    assert said in problem.message


def test_the_problems_of_all_files_come_at_once():
    first = model(gate("Top", xml("or", use("X"), "\n", use("Y"))))
    second = b"\n\n" + model(event("B", 7), event("C", xml("sine", 1)))
    assert sorted(problem.place for problem in problems(first, second)) == [
        "1.xml, line 3",
        "1.xml, line 4",
        "2.xml, line 5 (Event B)",
        "2.xml, line 6",
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE opsa-mef [<!ENTITY x "aaaa"><!ENTITY y "&x;&x;&x;">]>',
        '<!DOCTYPE opsa-mef [<!ENTITY y SYSTEM "{file}">]>',
        '<!DOCTYPE opsa-mef [<!ENTITY % p SYSTEM "{file}"> %p;]>',
        '<!DOCTYPE opsa-mef SYSTEM "{file}">',
    ],
)
def test_entities_are_refused(doctype, encoding, tmp_path):
    (file := tmp_path / "entity.txt").write_text("text")
    text = doctype.format(file=file.as_uri()) + model(xml("label", "&y;"), *SOUND).decode()
    assert [problem.code for problem in problems(text.encode(encoding))] == ["entity"]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (model(*SOUND)[:-15], "1.xml, line 5: The file is damaged"),
        (model(xml("label", "&nbsp;")), "1.xml, line 3: The file is damaged"),
        (b"<html></html>", "not an Open-PSA model"),
        (model(xml("label", "é")).decode().encode("cp1252"), "1.xml, line 3: This is not UTF-8 text"),
        (b'<?xml version="1.0" encoding="punycode"?><opsa-mef/>', "“punycode” is not supported"),
    ],
    ids=range(5),
)
def test_a_file_that_is_no_model(content, said):
    assert said in str(problems(content)[0])


def test_limits(monkeypatch):
    assert len(problems(model(*["<x/>"] * 1000))) == limits.PROBLEMS_TOLD + 1
    assert "at most 500 files" in problems(*[b"<opsa-mef/>"] * 501)[0].message
    monkeypatch.setattr(limits, "TAGS", 5)
    assert "at most 5 XML tags" in problems(model(*SOUND))[0].message
