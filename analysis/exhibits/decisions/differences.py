"""What differs between the inputs of two runs."""

from collections.abc import Iterator
from typing import NamedTuple

from analysis.exhibits.decisions.wording import listed
from analysis.exhibits.methods import method_names
from elicitation.fuzzy.scales import scale_name
from riskstudy.display import UNDEFINED, typed_text
from riskstudy.document.change_words import value_changes
from riskstudy.document.kinds import KINDS, Kind
from riskstudy.document.schema import FIGURE_KEYS, Document, Event, Gate, Round, Scale
from riskstudy.document.schema.base import Part
from riskstudy.document.wording import Wording, key_name
from riskstudy.translation import gettext as _
from riskstudy.translation import isolated, joined

_WORDS_ONLY = {"description", "source"}
_WHOLES = ("evidence", "observed_outcome", "simulation", "people", "measure_budget")
_ROWS_OF_A_KIND = 200


class Difference(NamedTuple):
    what: str
    before: str
    after: str


def study_differences(one: Document, other: Document) -> Iterator[Difference]:
    """All but those of single events."""
    before, after = _settings(one), _settings(other)
    for what in {**before, **after}:
        if before.get(what) != after.get(what):
            yield Difference(what, before.get(what, UNDEFINED), after.get(what, UNDEFINED))
    words = Wording(other)
    for key in _WHOLES:
        yield from _key_differences(words, "", Document, key, one, other)
    for kind in KINDS.values():
        found = [] if kind.is_node else list(_entry_differences(words, kind, one, other))
        yield from found[:_ROWS_OF_A_KIND]
        if len(found) > _ROWS_OF_A_KIND:
            yield Difference(
                _(kind.title), UNDEFINED, _("And %(count)s more.") % {"count": len(found) - _ROWS_OF_A_KIND}
            )


def _entry_differences(words: Wording, kind: Kind, one: Document, other: Document) -> Iterator[Difference]:
    old, new = ({entry.id: entry for entry in kind.entries(each)} for each in (one, other))
    for id_, entry in (old | new).items():
        name = kind.named(id_, entry.label)
        if id_ not in old or id_ not in new:
            yield Difference(name, *(_("In the study") if id_ in side else UNDEFINED for side in (old, new)))
        elif old[id_] != new[id_]:
            for key in (key for key in kind.shape.model_fields if key not in _WORDS_ONLY):
                yield from _key_differences(words, name, kind.shape, key, old[id_], new[id_])


def _key_differences(words: Wording, name: str, shape: type[Part], key: str, *sides: Part) -> Iterator[Difference]:
    # A list that stands inside the value is compared as a kind.
    inner = {key: set(KINDS)} if shape is Document and key == "people" else None
    before, after = (side.model_dump(mode="json", include={key}, exclude=inner)[key] for side in sides)
    for change in value_changes(words, shape, key, before, after) if before != after else ():
        yield Difference(joined(filter(None, [name, change.what]), ", "), change.before, change.after)


def _settings(document: Document) -> dict[str, str]:
    panel, method = document.elicitation, method_names(document.method.model_dump())
    scales = (_scale_text(panel.rounds[index].scale) for index in sorted(set(panel.deciding_rounds().values())))
    settings = {
        key_name(Document, "top"): document.top or UNDEFINED,
        key_name(Document, "mission_time_hours"): typed_text(document.mission_time_hours),
        _("Aggregation"): method["aggregation"],
        _("Defuzzification"): method["defuzzification"],
        _("Scale"): listed(dict.fromkeys(scales)) or UNDEFINED,
        _("Rounds that count"): str(len(panel.rounds)),
    }
    for expert in panel.experts:
        score = _("No score") if expert.score is None else f"{expert.score:.6g}"
        settings[_("Score of expert %(id)s") % {"id": isolated(expert.id)}] = score
    for gate in document.gates:
        keys = gate.model_dump(include={"type", "k", "strengths", "leak", "probabilities"})
        ordered = gate.inputs if gate.strengths or gate.probabilities else sorted(gate.inputs)
        settings[_("Gate %(id)s") % {"id": isolated(gate.id)}] = (
            f"{Wording().values(Gate, keys, labelled=True)} ({', '.join(ordered)})"
        )
    return settings


def _scale_text(scale: Scale) -> str:
    values = {"name": isolated(scale_name(scale) or _("Unnamed scale")), "count": len(scale.terms)}
    return _("%(name)s (terms: %(count)s)") % values


class EventInputs:
    """What each event's probability rests on."""

    def __init__(self, document: Document) -> None:
        self.document, self.events = document, {event.id: event for event in document.events}
        self._deciding = document.elicitation.deciding_rounds()
        self._scores = {expert.id: expert.score for expert in document.elicitation.experts}

    def changes(self, id_: str, later: "EventInputs") -> list[str]:
        if id_ not in later.events or id_ not in self.events:
            return [_("Only in the first run") if id_ in self.events else _("Only in the second run")]
        old, new = self.events[id_], later.events[id_]
        changes = [_("Label: it was “%(label)s”") % {"label": isolated(old.name)}] if old.name != new.name else []
        if _figure(old) != _figure(new):
            values = {"before": isolated(_figure(old)), "after": isolated(_figure(new))}
            changes.append(_("From “%(before)s” to “%(after)s”") % values)
        elif new.elicited:
            changes += self._panel_changes(id_, later)
        elif new.possibility and self.document.method.defuzzification != later.document.method.defuzzification:
            changes.append(_("Defuzzification"))
        elif new.formula and self.document.parameters != later.document.parameters:
            changes.append(_("Parameters"))
        over_time = new.failure_rate_per_hour or new.mtbf_hours or new.formula or any(r.hours for r in new.records)
        if over_time and self.document.mission_time_hours != later.document.mission_time_hours:
            changes.append(_("Mission time"))
        return changes + [
            key_name(Event, key)
            for key in ("records", "prior_weight", "uncertainty")
            if getattr(old, key) != getattr(new, key)
        ]

    def _round(self, id_: str) -> Round:
        return self.document.elicitation.rounds[self._deciding[id_]]

    def _panel_changes(self, id_: str, later: "EventInputs") -> Iterator[str]:
        rounds = self._round(id_), later._round(id_)
        old, new = (each.terms_given(id_) for each in rounds)
        old_shapes, new_shapes = ({term.id: term.number for term in each.scale.terms} for each in rounds)
        if old_shapes != new_shapes:
            yield _("Scale")
        if answers := [
            f"\u2066{expert}: {old.get(expert, UNDEFINED)} → {new.get(expert, UNDEFINED)}\u2069"
            for expert in {**old, **new}
            if old.get(expert) != new.get(expert)
        ]:
            yield _("Answers (%(changes)s)") % {"changes": listed(answers, 4)}
        if any(self._scores[expert] != later._scores[expert] for expert in old.keys() & new.keys()):
            yield _("Experts' scores")
        if method_names(self.document.method.model_dump()) != method_names(later.document.method.model_dump()):
            yield _("Method")


def _figure(event: Event) -> str:
    return Wording().values(Event, event.model_dump(include=set(FIGURE_KEYS)))
