"""The sheets of experts, scales, rounds and answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from analysis.exchange.workbook.cell_types import (
    ID,
    IDS,
    LABEL,
    NUMBER,
    PROBABILITIES,
    TEXT,
    TICK,
    WHOLE,
    Choice,
    Day,
    NamedNumbers,
    Names,
    OpenChoice,
    Words,
)
from analysis.exchange.workbook.model_sheets import EVENT, EVENTS
from analysis.exchange.workbook.sheets import Column, Data, Entry, Reading, Sheet, inner_sheet, list_sheet
from elicitation.fuzzy import rubrics, scales
from elicitation.sheets.words import CANNOT_JUDGE, NOTHING, PERSIAN_TERMS, Phrases, in_persian
from riskstudy.document import schema
from riskstudy.document.checks.common import fuzzy_number_fault
from riskstudy.document.schema.panel import Question
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import gettext as _
from riskstudy.translation import gettext_noop

_ROUND = Column("round", WHOLE, gettext_noop("Round"), among="rounds", required=True)
_EXPERT = Column("expert", ID, gettext_noop("Expert"), among="elicitation.experts", required=True)
_SCALE = Column("scale", ID, gettext_noop("Scale"), among="scales", required=True)
_OWN_WORDS = {
    "position": gettext_noop("Position, as the expert gave it"),
    "experience": gettext_noop("Experience, as the expert gave it"),
    "education": gettext_noop("Education, as the expert gave it"),
    "age": gettext_noop("Age, as the expert gave it"),
}


def _profile(key: str, names: dict[str, str]) -> Iterator[Column]:
    for criterion, name in names.items():
        levels = rubrics.LEVELS.get(criterion)
        yield Column(f"{key}.{criterion}", OpenChoice(levels) if levels else WHOLE, name)


_LANGUAGES = Choice({"en": gettext_noop("English"), "fa": gettext_noop("Persian")}, {"fa": "fa, farsi, فارسی"})
EXPERTS = list_sheet(
    "elicitation.experts",
    gettext_noop("Experts"),
    gettext_noop("An analysis reads the code and the score alone."),
    schema.Expert,
    gettext_noop("Expert %(id)s"),
    [
        Column("id", ID, gettext_noop("Code"), required=True),
        Column("name", Words(28), gettext_noop("Name")),
        Column("score", NUMBER, gettext_noop("Score")),
        Column("email", Words(28), gettext_noop("Email")),
        Column("language", _LANGUAGES, gettext_noop("Language")),
        *_profile("profile", rubrics.CRITERIA),
        *_profile("own_profile", _OWN_WORDS),
        Column("typed_score", NUMBER, gettext_noop("Typed score, kept in reserve")),
        Column("erased", TICK, gettext_noop("Erased")),
        Column("rubric_scores", NamedNumbers(), gettext_noop("Rubric scores, kept on erasure")),
    ],
)


def _rubric_rows(data: Data) -> Iterator[Data]:
    for criterion, rows in (data["elicitation"]["rubric"] or {}).items():
        yield from ({"criterion": criterion, **row} for row in rows)


def _store_rubric(reading: Reading, entries: Sequence[Entry]) -> None:
    for entry in entries:
        criterion = entry.data.pop("criterion")
        if entry.data.keys() != {"points", "id" if criterion in rubrics.LEVELS else "from_years"}:
            message = _("Position and education take a level. Experience and age take the years where a band starts.")
            reading.refuse(entry.cell("id"), "bad_rubric", message)
            continue
        rubric = reading.data.setdefault("elicitation", {}).setdefault("rubric", {})
        rubric.setdefault(criterion, []).append(entry.data)
        reading.places.setdefault(f"elicitation.rubric.{criterion}", entry)


RUBRIC = Sheet(
    "rubric",
    gettext_noop("Rubric"),
    gettext_noop("The points for each level, where the scores come from a rubric."),
    [
        Column("criterion", Choice(rubrics.CRITERIA, width=22), gettext_noop("Criterion"), required=True),
        Column("id", OpenChoice(rubrics.LEVELS["position"] | rubrics.LEVELS["education"]), gettext_noop("Level")),
        Column("from_years", WHOLE, gettext_noop("From, in years")),
        Column("points", NUMBER, gettext_noop("Points"), required=True),
    ],
    _rubric_rows,
    _store_rubric,
    naming=3,
)


def _rounds(data: Data) -> Iterator[Data]:
    """Each with its number."""
    panel = data.get("elicitation", {})
    for place, round_ in enumerate([*panel.get("rounds", []), *panel.get("uncounted_rounds", [])], start=1):
        yield round_ | {"number": round_.get("number") or place}


def _scales(data: Data) -> dict[str, Data]:
    """The analyst's own, then those of rounds, under ids that only the workbook has. A new panel is offered one."""
    found = list(data["elicitation"]["scales"])
    for round_ in _rounds(data):
        found += [] if round_["scale"] in found else [round_["scale"]]
    found = found or [scales.BUILT_IN["five_triangles"].model_dump()]
    return {f"S{number}": scale for number, scale in enumerate(found, start=1)}


def _scale_rows(data: Data) -> Iterator[Data]:
    for place, (id_, scale) in enumerate(_scales(data).items()):
        yield scale | {"id": id_, "own": place < len(data["elicitation"]["scales"])}


def _store_scales(reading: Reading, entries: Sequence[Entry]) -> None:
    reading.parts["scales"] = {}
    for entry in entries:
        scale = reading.parts["scales"][entry.data["id"]] = {"name": entry.data.get("name", ""), "terms": []}
        if entry.data.get("own"):
            own = reading.data.setdefault("elicitation", {}).setdefault("scales", [])
            reading.places[f"elicitation.scales[{len(own)}]"] = entry
            own.append(scale)


SCALES = Sheet(
    "scales",
    gettext_noop("Scales"),
    gettext_noop("The scales of words that the rounds use, and your own."),
    [
        Column("id", ID, gettext_noop("Id"), required=True),
        Column("name", LABEL, gettext_noop("Name")),
        Column("own", TICK, gettext_noop("Kept for later rounds")),
    ],
    _scale_rows,
    _store_scales,
)

TERMS = inner_sheet(
    "terms",
    gettext_noop("Terms"),
    gettext_noop("The words of each scale. A fuzzy number has three or four corners, parted by semicolons."),
    schema.Term,
    SCALES,
    [
        _SCALE,
        Column("id", ID, gettext_noop("Id"), required=True),
        Column("label", Words(24), gettext_noop("Label")),
        Column("number", PROBABILITIES, gettext_noop("Fuzzy number")),
    ],
    complaint=lambda term: fuzzy_number_fault(term.number),
)

_STATES = {
    "counted": gettext_noop("Closed, and counted"),
    "aside": gettext_noop("Closed, and set aside"),
    "open": gettext_noop("Open, and counted once closed"),
    "trial": gettext_noop("Open, and not to be counted"),
}


def _round_rows(data: Data) -> Iterator[Data]:
    listed = _scales(data)
    for round_ in _rounds(data):
        state = "aside" if "open" in round_ else "counted"
        if round_.get("open"):
            state = "open" if round_["counts_when_closed"] else "trial"
        scale = next(id_ for id_, scale in listed.items() if scale == round_["scale"])
        yield round_ | {"scale": scale, "state": state}


def _store_rounds(reading: Reading, entries: Sequence[Entry]) -> None:
    reading.parts["rounds"] = {}
    for entry in sorted(entries, key=lambda entry: entry.data["number"]):
        round_, state = entry.data, entry.data.pop("state", "counted")
        if (scale := reading.owner(entry, "scale", SCALES)) is None:
            reading.is_whole = False
            continue
        round_ |= {"scale": scale, "answers": {}}
        reading.parts["rounds"][round_["number"]] = round_
        reading.places[_("Round %(number)s") % round_] = entry
        panel = reading.data.setdefault("elicitation", {})
        listed = panel.setdefault("rounds" if state == "counted" else "uncounted_rounds", [])
        listed.append(round_)
        if state != "counted":
            round_ |= {"open": state != "aside", "counts_when_closed": state == "open"}
        elif round_["number"] == len(listed):
            del round_["number"]


ROUNDS = Sheet(
    "rounds",
    gettext_noop("Rounds"),
    gettext_noop("Each event takes its answers from the last counted round in which someone gave it a term."),
    [
        Column("number", WHOLE, gettext_noop("Round"), required=True),
        _SCALE,
        Column("state", Choice(_STATES, width=30), gettext_noop("State")),
        Column("follows", WHOLE, gettext_noop("Shows the answers of round")),
        Column("purpose", TEXT, gettext_noop("Purpose")),
        Column("deadline", Day(), gettext_noop("Deadline")),
        Column("remind_every_days", WHOLE, gettext_noop("Days between reminders")),
        Column("asks_profile", TICK, gettext_noop("Asks for a profile")),
        Column("mission_time_hours", NUMBER, gettext_noop("Period asked about, in hours")),
    ],
    _round_rows,
    _store_rounds,
)


@dataclass
class ExpertColumn(Column):
    """Headed by an expert's code. Its key is the code after a tab, which keeps it apart from every other key."""

    def __post_init__(self) -> None:
        self.phrases = Phrases()

    @property
    def heading(self) -> str:
        return self.key.strip()

    def value_in(self, data: Any) -> Any:
        return data.get(self.key)

    def put(self, data: Data, value: Any) -> None:
        data[self.key] = value


def _term_words(scale: Data) -> dict[str | None, str]:
    """What stands in a cell for each term: its word, unless some word could be taken for another term."""
    words = {term["id"]: scales.term_name(schema.Term.model_construct(**term)).strip() for term in scale["terms"]}
    if any(_terms_meant(scale, word) != [id_] or word in CANNOT_JUDGE for id_, word in words.items()):
        words = {id_: id_ for id_ in words}
    return {**words, None: CANNOT_JUDGE.label}


def _terms_meant(scale: Data, text: str) -> list[str]:
    def spellings(term: Data) -> set[str]:
        label = term.get("label") or scales.TERM_LABELS.get(term["id"], "")
        usual = PERSIAN_TERMS.get(term["id"], ()) if label == scales.TERM_LABELS.get(term["id"]) else ()
        return {match_key(word) for word in (term["id"], label, label and in_persian(label), *usual)}

    exact = [term["id"] for term in scale["terms"] if term["id"] == text]
    return exact or [term["id"] for term in scale["terms"] if match_key(text) in spellings(term)]


def _expert_columns(data: Data) -> list[Column]:
    offered = [round_["scale"] for round_ in _rounds(data)] or [scales.BUILT_IN["five_triangles"].model_dump()]
    kind = Words(16, list(dict.fromkeys(word for scale in offered for word in _term_words(scale).values())))
    experts = data.get("elicitation", {}).get("experts", [])
    return [ExpertColumn(f"\t{expert['id']}", kind) for expert in experts]


def _answer_rows(data: Data) -> Iterator[Data]:
    for round_ in _rounds(data):
        words = _term_words(round_["scale"])
        rows: dict[str, Data] = {question["event"]: {} for question in round_["questions"]}
        for expert, answers in round_["answers"].items():
            for event, term in answers.items():
                rows.setdefault(event, {})[f"\t{expert}"] = words[term]
        for event in data["events"]:
            if event["id"] in rows:
                yield {"round": round_["number"], "event": event["id"], "about": event["label"], **rows[event["id"]]}


def _store_answers(reading: Reading, entries: Sequence[Entry]) -> None:
    meanings: dict[tuple[int, str], list[str]] = {}
    for entry in entries:
        number, event = entry.data["round"], entry.data["event"]
        round_, is_known = reading.owner(entry, "round", ROUNDS), reading.owner(entry, "event", EVENTS) is not None
        for key, text in entry.data.items():
            if round_ is None or not is_known or not key.startswith("\t"):
                continue
            if (number, text) not in meanings:
                meanings[number, text] = _terms_meant(round_["scale"], text)
            terms = meanings[number, text]
            if len(terms) == 1 or (not terms and (text in CANNOT_JUDGE or text in NOTHING)):
                round_["answers"].setdefault(key.strip(), {})[event] = terms[0] if terms else None
            else:
                message = _("“%(id)s” is not a term of this round's scale.") % {"id": entry.cell(key).quoted}
                words = _term_words(round_["scale"]).values()
                reading.refuse(entry.cell(key), "unknown_term", reading.suggest(message, text, words))


ANSWERS = Sheet(
    "answers",
    gettext_noop("Answers"),
    gettext_noop("A row for each round and event, and a column for each expert, headed by the expert's code."),
    [_ROUND, EVENT, Column("about", LABEL, gettext_noop("Label, for reading only"), is_data=False)],
    _answer_rows,
    _store_answers,
    naming=2,
    more_columns=_expert_columns,
)


def _reason_rows(data: Data) -> Iterator[Data]:
    for round_ in _rounds(data):
        for expert, reasons in round_["reasons"].items():
            for event, reason in reasons.items():
                yield {"round": round_["number"], "expert": expert, "event": event, "reason": reason}


def _store_reasons(reading: Reading, entries: Sequence[Entry]) -> None:
    for entry in entries:
        round_, expert = reading.owner(entry, "round", ROUNDS), reading.owner(entry, "expert", EXPERTS)
        event = reading.owner(entry, "event", EVENTS)
        if round_ and expert and event and "reason" in entry.data:
            round_.setdefault("reasons", {}).setdefault(expert["id"], {})[event["id"]] = entry.data["reason"]


REASONS = Sheet(
    "reasons",
    gettext_noop("Reasons"),
    gettext_noop("Why the experts answered as they did."),
    [_ROUND, _EXPERT, EVENT, Column("reason", Words(70), gettext_noop("Reason"))],
    _reason_rows,
    _store_reasons,
    naming=3,
)

_BY_EXPERT = ("asked_only", "entered_by_analyst")


def _invitation_rows(data: Data) -> Iterator[Data]:
    for round_ in _rounds(data):
        for expert in (expert["id"] for expert in data["elicitation"]["experts"]):
            if any(expert in round_[key] for key in ("answers", "finished", *_BY_EXPERT)):
                row = {"round": round_["number"], "expert": expert, "finished": expert in round_["finished"]}
                yield row | {key: round_[key].get(expert) for key in _BY_EXPERT}


def _store_invitations(reading: Reading, entries: Sequence[Entry]) -> None:
    for entry in entries:
        round_, expert = reading.owner(entry, "round", ROUNDS), reading.owner(entry, "expert", EXPERTS)
        if round_ is None or expert is None:
            continue
        round_["answers"].setdefault(expert["id"], {})
        if entry.data.get("finished"):
            round_.setdefault("finished", []).append(expert["id"])
        for key in entry.data.keys() & _BY_EXPERT:
            round_.setdefault(key, {})[expert["id"]] = entry.data[key]


INVITATIONS = Sheet(
    "invitations",
    gettext_noop("Who is asked"),
    gettext_noop("The experts of each round. One who has answers need not be listed."),
    [
        _ROUND,
        _EXPERT,
        Column("finished", TICK, gettext_noop("Has finished")),
        Column("asked_only", Names(tells_empty=True), gettext_noop("Asked only these events")),
        Column("entered_by_analyst", IDS, gettext_noop("Answers entered by the analyst")),
    ],
    _invitation_rows,
    _store_invitations,
    naming=2,
)

QUESTIONS = inner_sheet(
    "questions",
    gettext_noop("Questions"),
    gettext_noop("Events that have no answer yet, or that the experts read in other words than today's."),
    Question,
    ROUNDS,
    [
        _ROUND,
        EVENT,
        Column("label", LABEL, gettext_noop("Label")),
        Column("description", TEXT, gettext_noop("Description")),
        Column("leads_to", Names(50), gettext_noop("Leads to")),
        Column("supposing", Names(50), gettext_noop("Supposing that")),
    ],
)
