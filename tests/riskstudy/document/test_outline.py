import random

import pytest

from riskstudy.document.edits.ids import NewIds
from riskstudy.document.edits.outline import OutlineEdit, outline_warnings
from riskstudy.document.edits.outline_lines import write_outline
from riskstudy.document.study_file import document_from_data
from riskstudy.document.tree_index import TreeIndex
from riskstudy.problems import InputError
from tests.fixtures.people import SMALL_STUDY

EMPTY = document_from_data({"format": "riskstudy/1"})
SMALL = document_from_data(SMALL_STUDY)
THREE_CAUSES = "\n\tA\n\tB\n\tC"


def typed(text, document=EMPTY):
    return OutlineEdit(document.top, text).apply(document, NewIds(document))


def shape(document, id_=None):
    tree = TreeIndex(document)
    node = tree.nodes[id_ or document.top]
    return {node.label: [shape(document, below) for below in node.inputs]} if node.id in tree.gates else node.label


@pytest.mark.parametrize(
    ("marks", "logic"),
    [
        (
            "[2-of-3]|[2-out-of-3]|(2/3)|[2/3]|[2oo3]|(2oo3)|[2OO3 voting]|[2 of 3].|[2 – of – 3]|[two out of three]|"
            "[vote 2/3]|[≥2]|[>= 2]|[at least 2]|(at least 2 of 3)|[2 or more]|[k=2]|[۲ از ۳]|(۲/۳)|[دو از سه]|"
            "[حداقل ۲ از ۳]|[دست‌کم ٢]|[۲ تا از ۳]|[دروازه ۲ از ۳]\u200f|[رأی‌گیری ۲ از ۳]|{T} [2 of 3]",
            ("atleast", 2),
        ),
        ("[AND]|(and)|[AND gate]|[and-gate]|[&]|[all]|[و]|[دروازه AND]|[گیت «و»]|{T} (AND)", ("and", None)),
        ("|[OR]|(or gate)|[any]|[یا]|[يا]", ("or", None)),
        ("[XOR]|[exclusive OR]|[یای انحصاری]", ("xor", None)),
        ("[NOISY_OR]|[Noisy-OR gate]", ("noisy_or", None)),
    ],
)
def test_the_ways_to_write_a_gate(marks, logic):
    for mark in marks.split("|"):
        [gate] = typed(f"Pumps fail {mark}{THREE_CAUSES}").gates
        assert (gate.label, gate.type, gate.k) == ("Pumps fail", *logic), mark


@pytest.mark.parametrize(
    "line",
    [
        *("Pumps [ADN]", "Pumps [NAND]", "Pumps (inhibit)", "Pumps [2:3]", "Pumps [2003]", "Pumps (2oo3D)"),
        *("Pumps [k of n]", "Pumps [vote]", "Pumps [AND", "Pumps [AND)", "Pumps <AND>", "Pumps {AND}", "Pumps AND"),
        *("AND: pumps", "Pumps - and", "Pumps, AND gate", "AND", "Pumps 2oo3", "Pumps (AND) fail"),
        *("2 of 3 pumps fail", "Two out of three pumps", "At least 2 pumps fail", "Pumps 2/3", "Pumps [anything]"),
        *("خرابی ۲ از ۳ پمپ", "خرابی پمپ\u200cها دروازه و", "Pumps [AND] [OR]", "Pumps (2/3) [OR]"),
        *("Pumps [OR] {T} [AND]", "Pumps [4 of 3]", "Pumps [0 of 3]", "Pumps [1oo3]", "Pumps (2/4)"),
    ],
)
def test_what_only_looks_like_a_gate_is_never_an_or(line):
    with pytest.raises(InputError, match="Line 1: "):
        typed(line + THREE_CAUSES)


@pytest.mark.parametrize(
    "label",
    [
        *("V. 12 valve fails", "A. C. supply", "D. C. supply", "I. D. fan trips", "1.5 bar exceeded"),
        *("1 pump trips", "24 V supply lost", "P-101", "P-101 trips", "E. coli", "-20 °C reached"),
        *("Pump (standby)", "Pumps A and B", "Gate valve (not tested)", '1/2" line leaks', "Level (2024)"),
        *("(2 bar) line", "م. خنک\u200cکننده", "پمپ و شیر", "Loss of one of the pumps", "At least one pump trips"),
    ],
)
def test_a_label_that_only_starts_or_ends_oddly_stays_whole(label):
    assert shape(typed(f"Top\n\t{label}\n\t\tA\n\tB")) == {"Top": [{label: ["A"]}, "B"]}
    assert shape(typed(f"1. Top\n1.1 {label}\n1.2 B")) == {"Top": [label, "B"]}


@pytest.mark.parametrize(
    "text",
    [
        "Top\n\tA\n\t\tB\n\t\tC\n\tD",
        "Top\r\n  - A\r\n\r\n      - B\r\n      - C\r\n  - D\r\n",
        "Top\n•\tA\no\tB\no\tC\n•\tD",
        "Top\n\uf0b7\tA\n\uf0a7\tB\n\uf0a7\tC\n\uf0b7\tD",
        "1.\tTop\na.\tA\ni.\tB\nii.\tC\nb.\tD",
        "1.\tTop\n1.1.\tA\n1.1.1.\tB\n1.1.2.\tC\n1.2.\tD",
        "1\tTop\n1.1\tA\n1.1.1\tB\n1.1.2\tC\n1.2\tD",
        "1 Top\n1.1 A\n1.1.1 B\n1.1.2 C\n1.2 D",
        "3 Top\n3.1 A\n3.1.1 B\n3.1.2 C\n3.2 D",
        "1.0 Top\n  1.1 A\n    1.1.1 B\n    1.1.2 C\n  1.2 D",
        "Top\n1 A\n1.1 B\n1.2 C\n2 D",
        "Top\n1. A\n1.1 B\n1.2 C\n2. D",
        "Top\n1) A\n(a) B\n(b) C\n2) D",
        "I.\tTop\nA. A\n1. B\n2. C\nB. D",
        "1.     Top\na.      A\n          i.     B\n         ii.     C\nb.      D",
        "\ufeffTop\n۱- A\nالف) B\nب) C\n۲- D",
        "Top\n۱- A\nالف- B\nب- C\n۲- D",
        "۱ Top\n۱٫۱ A\n۱٫۱٫۱ B\n۱٫۱٫۲ C\n۱٫۲ D",
        "۱-\tTop\n۱-۱-\tA\n۱-۱-۱-\tB\n۲-۱-۱-\tC\n۲-۱-\tD",
    ],
)
def test_lists_as_people_type_and_paste_them(text):
    assert shape(typed(text)) == {"Top": [{"A": ["B", "C"]}, "D"]}


def test_a_letter_counts_only_in_its_turn():
    assert shape(typed("Top\nI. a\nII. b\nIII. c\nIV. d\nV. 12 valves")) == {"Top": [*"abcd", "12 valves"]}
    lettered = "".join(f"\n{letter}. {letter}" for letter in "abcdefghij")
    assert shape(typed("Top" + lettered)) == {"Top": [*"abcdefghij"]}


def test_an_outline_names_gates_and_reuses_by_id():
    document = typed("Top [2 of 3]\n\tPower {P}\n\t[AND] Pumps\n\t\t{P}\n\t\tTank [T-1]\n\tTrip (1oo2) [XOR]")
    assert [(gate.type, gate.k) for gate in document.gates] == [("atleast", 2), ("and", None), ("xor", None)]
    assert shape(document) == {"Top": ["Power", {"Pumps": ["Power", "Tank [T-1]"]}, {"Trip (1oo2)": []}]}


def test_quotation_marks_keep_a_label_whole():
    text = '“2 of 3 pumps”\n\t"1. ""First"" [AND]"\n\t«Valve (1/2)»\n\t"A" or "B"'
    assert shape(typed(text)) == {"2 of 3 pumps": ['1. "First" [AND]', "Valve (1/2)", '"A" or "B"']}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Top\nAnother top", "Line 2: Only the first line"),
        ("Top [2 of 3]\n\tA\n\tB", "Line 1: The gate speaks of 3"),
        ("Top [3oo5]" + THREE_CAUSES, "speaks of 5 inputs, but the number below it is 3"),
        ("Top [1oo2]\n\tA\n\tB", r"Line 1: .* two ways.* write \[1 of 2\].* write \[2 of 2\]"),
        ("Top\n\tValve (1/2)", "Line 2: .* may be a gate or a part of the label"),
        ("Top\n\tA\n\tAND\n\tB", "Line 3: .* seems to join causes"),
        ("Top\n\tA AND\n\tB", "Line 2: .* seems to join causes"),
        ("Top\n\t[AND]\n\tA\n\tB", "Line 2: .* stands alone"),
        ("Top\n\tPumps [NAND]", "Line 2: .* looks like a gate"),
        ("Top\n\t1 pump trips\n\t2 pumps trip", "Line 2: “1” may be the line's number"),
        ("1 Top\n1.1 A\n1.5 bar exceeded", "Line 3: “1.5” may be the line's number"),
        ("Top\n\tA. C. supply\n\tB. Breaker", "Line 2: “A.” may be the line's number"),
        ("Top\n\tA. Smith errs", "Line 2: “A.” may be the line's number"),
        ("1.\tTop\n1.1.\tA\n1.3.2.\tB", "Line 3: The number 1.3.2 does not belong under 1.1"),
        ("Top\n\tA {X}\n\tB {X}", "Line 3: An earlier line"),
        ("Top\n\t" + "a" * 501, "Line 2: The text is longer"),
        (" \n", "at least its first line"),
    ],
)
def test_a_bad_outline_is_refused_by_line(text, message):
    with pytest.raises(InputError, match=message):
        typed(text)


def test_a_second_cause_with_one_label_is_told_with_the_id_to_reuse():
    text = write_outline(TreeIndex(SMALL), "TOP")
    for edited in (text + "\talarm  FAILS", text.replace("Inlet valve sticks", "Alarm fails")):
        [warning] = outline_warnings(SMALL, typed(edited, SMALL))
        assert "end its line with {ALARM}" in warning.message
    [warning] = outline_warnings(SMALL, typed(text + "\tNew\n\tNew", SMALL))
    assert "give their lines the same id" in warning.message


PIECES = (
    *("1", "1.", "1.1", "2", "2)", "a.", "A.", "b)", "i.", "V.", "(a)", "-", "•", "o", "§", "۱-", "الف)", "و", "AND"),
    *("OR", "NOT", "and", "[AND]", "[OR]", "(2/3)", "[1oo2]", "[≥?]", "[ADN]", *'[]()"“”«»', '""'),
    *("{", "}", "{N1}", "{AND}", "2 of 3", "[9 of 2]", "pump", "پمپ", "\u200f", "\ufeff", "\t", "\n", "  ", "\\", "."),
)


def random_tree(draw):
    def label():
        return draw.choice(["", " "]).join(draw.choices(PIECES, k=draw.randrange(5)))

    events = [{"id": f"E{number}", "label": label()} for number in range(6)]
    gates = []
    for number in range(4):
        inputs = [node["id"] for node in draw.sample(events + gates[:-1], draw.randrange(1, 4)) + gates[-1:]]
        logic = draw.choice([{"type": "or"}, {"type": "and"}, {"type": "atleast", "k": 2}, {"type": "noisy_or"}])
        gates.append({"id": f"N{number}", "label": label(), "inputs": inputs} | logic)
    return document_from_data({"format": "riskstudy/1", "top": "N3", "gates": gates, "events": events})


def under_the_top(document):
    tree = TreeIndex(document)
    nodes = (tree.nodes[id_] for id_ in tree.branch(document.top))
    return [node.model_copy(update={"label": " ".join(node.label.split())}) for node in nodes]


def test_a_written_outline_reads_back_whatever_its_labels():
    """In an empty study too, where no line is known."""
    draw = random.Random(1)
    for _ in range(400):
        document = random_tree(draw)
        text = write_outline(TreeIndex(document), document.top)
        assert typed(text, document) == document, text
        assert under_the_top(typed(text)) == under_the_top(document), text
