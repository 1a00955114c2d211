"""The three kinds of import. Each reads a table into plain data, compares that with the study, and saves it."""

from dataclasses import asdict, dataclass
from typing import Any, Protocol

from django.urls import reverse
from django.utils.translation import gettext as _

from elicitation.access import round_lock_for_editing
from elicitation.answers.entry import answers_enter
from elicitation.experts.selectors import panel_of
from elicitation.experts.services import experts_save
from elicitation.fuzzy import rubrics
from elicitation.fuzzy.scales import term_name
from elicitation.imports.previews import Entry, Line, Preview
from elicitation.models import Expert, Round, Weighting
from elicitation.rounds.selectors import round_answers, round_asked, round_invitations, round_questions
from elicitation.sheets import expert_words, templates, words
from elicitation.sheets.answers import read_answers
from elicitation.sheets.documents import keeps_uncertainty, not_elicited, with_figures
from elicitation.sheets.experts import read_experts
from elicitation.sheets.findings import few
from elicitation.sheets.probabilities import Figure, read_probabilities
from riskstudy.accounts.models import User
from riskstudy.display import typed_text
from riskstudy.document import schema
from riskstudy.problems import refusal
from riskstudy.studies.models import Study
from riskstudy.studies.services import lock_for_editing, study_change


class Import(Protocol):
    name: str
    study: Study

    def read(self, content: bytes | str) -> tuple[Any, list[str]]:
        """What was understood, as JSON values, and notes on the reading."""

    def preview(self, data: Any) -> Preview: ...

    def lock(self, actor: User) -> None:
        """Take the present state, and keep other writers out until the transaction ends."""

    def save(self, actor: User, data: Any) -> None: ...

    def template(self) -> bytes: ...

    def back_url(self) -> str: ...


def _require_present(ids: set[str]) -> None:
    if ids:
        message = _("These are no longer in the study: %(ids)s. Bring the table in again.")
        raise refusal("unknown_id", message % {"ids": few(sorted(ids))})


@dataclass
class AnswersImport:
    study: Study
    round: Round
    name = "answers"

    def read(self, content: bytes | str) -> tuple[Any, list[str]]:
        events = self.study.document.events
        askable = {event.id for event in events if event.elicited}
        askable |= {asked.event.id for asked in round_questions(self.round)}
        sheet = read_answers(
            content,
            experts={expert.code: [expert.name, expert.email] for expert in self.study.experts.all()},
            events=events,
            scale=self.round.scale,
            objection=lambda _expert, event: None if event in askable else not_elicited(event),
        )
        return sheet.answers, sheet.notes

    def preview(self, data: Any) -> Preview:
        experts = [expert for expert in self.study.experts.all() if expert.code in data]
        listed = {event for answers in data.values() for event in answers}
        events = [event for event in self.study.document.events if event.id in listed]
        _require_present(listed - {event.id for event in events} | data.keys() - {expert.code for expert in experts})
        present = round_answers(self.round)
        names = {term.id: term_name(term) for term in self.round.scale.terms} | {None: words.CANNOT_JUDGE.label}

        def entry(code: str, event: str) -> Entry:
            if event not in data[code]:
                return Entry()
            term, old = data[code][event], present.get(code, {})
            state = "new" if event not in old else "same" if old[event] == term else "changed"
            return Entry(names.get(term, term), names[old[event]] if event in old else "", state)

        lines = [Line(event.id, event.label, [entry(each.code, event.id) for each in experts]) for event in events]
        return Preview([words.EVENT.label, *map(str, experts)], lines, self._cautions(data))

    def _cautions(self, data: Any) -> list[str]:
        asked, cautions = round_asked(self.round), []
        if unasked := [code for code, answers in data.items() if answers.keys() - asked.get(code, [])]:
            message = _("These experts answer events that the round does not ask them, so it will now: %(ids)s.")
            cautions.append(message % {"ids": few(unasked)})
        if self.round.counts:
            cautions.append(_("This round is closed, so its new answers count from the next run on."))
        return cautions

    def lock(self, actor: User) -> None:
        self.round = round_lock_for_editing(self.round, actor)
        self.study = self.round.study

    def save(self, actor: User, data: Any) -> None:
        answers_enter(round_=self.round, actor=actor, answers=data)

    def template(self) -> bytes:
        return templates.answers_template(
            experts={each.expert.code: each.expert.name for each in round_invitations(self.round)},
            events=[asked.event for asked in round_questions(self.round)],
            scale=self.round.scale,
        )

    def back_url(self) -> str:
        return self.round.get_absolute_url()


@dataclass
class ProbabilitiesImport:
    study: Study
    name = "probabilities"

    def read(self, content: bytes | str) -> tuple[Any, list[str]]:
        sheet = read_probabilities(content, self.study.document)
        return {event: asdict(figure) for event, figure in sheet.figures.items()}, sheet.notes

    def preview(self, data: Any) -> Preview:
        events = [event for event in self.study.document.events if event.id in data]
        _require_present(data.keys() - {event.id for event in events})
        lines = []
        for event in events:
            figure = Figure(**data[event.id])
            source = Entry.comparing(figure.source, event.source) if figure.source else Entry(event.source)
            probability = Entry.comparing(_figure_text(figure), _present_figure(event))
            lines.append(Line(event.id, event.label, [Entry(figure.written), probability, source]))
        cautions = []
        if elicited := [event.id for event in events if event.elicited]:
            message = _("These events are left to the experts now, and their answers will no longer count: %(ids)s.")
            cautions.append(message % {"ids": few(elicited)})
        uncertain = [event for event in events if event.uncertainty]
        if spread := [event.id for event in uncertain if not keeps_uncertainty(event, Figure(**data[event.id]))]:
            cautions.append(_("These events lose the uncertainty of their old figure: %(ids)s.") % {"ids": few(spread)})
        return Preview(
            [words.EVENT.label, _("In the table"), words.PROBABILITY.label, words.SOURCE.label], lines, cautions
        )

    def lock(self, actor: User) -> None:
        self.study = lock_for_editing(self.study, actor)

    def save(self, actor: User, data: Any) -> None:
        figures = {event: Figure(**figure) for event, figure in data.items()}
        study_change(study=self.study, actor=actor, edit=lambda document: with_figures(document, figures))

    def template(self) -> bytes:
        return templates.probabilities_template(self.study.document.events)

    def back_url(self) -> str:
        return reverse("model", args=[self.study.pk])


def _figure_text(figure: Figure | schema.Event) -> str:
    if figure.failure_rate_per_hour is not None:
        return _("a rate of %(rate)s an hour") % {"rate": typed_text(figure.failure_rate_per_hour)}
    return "" if figure.probability is None else typed_text(figure.probability)


def _present_figure(event: schema.Event) -> str:
    if event.elicited:
        return _("left to the experts")
    return _figure_text(event) or (_("another kind of figure") if event.figure_keys else "")


@dataclass
class ExpertsImport:
    study: Study
    name = "experts"

    def read(self, content: bytes | str) -> tuple[Any, list[str]]:
        known = [schema.Expert(id=each.code, name=each.name, email=each.email) for each in self.study.experts.all()]
        sheet = read_experts(content, known=known, rubric=panel_of(self.study).rubric)
        return sheet.experts, sheet.notes

    def preview(self, data: Any) -> Preview:
        known = {expert.code: _details(expert) for expert in self.study.experts.all()}
        keys = [key for key in expert_words.HEADINGS if key != "code" and any(key in row for row in data)]
        lines = []
        for row in data:
            old = known.get(row["code"], {})
            entries = [
                Entry.comparing(_shown(key, row[key]), _shown(key, old.get(key))) if key in row else Entry()
                for key in keys
            ]
            action = Entry(_("Already listed")) if old else Entry(_("New expert"), state="new")
            lines.append(Line(row["code"], "", [action, *entries]))
        headings = [words.CODE.label, _("In the study"), *(expert_words.HEADINGS[key].label for key in keys)]
        panel = panel_of(self.study)
        takes_scores = not known and not panel.pk and all("score" in row for row in data)
        cautions = []
        if "score" in keys and panel.weighting != Weighting.SCORES and not takes_scores:
            cautions.append(_("The scores are kept, but count only once the weights are set to scores typed by hand."))
        return Preview(headings, lines, cautions)

    def lock(self, actor: User) -> None:
        self.study = lock_for_editing(self.study, actor)

    def save(self, actor: User, data: Any) -> None:
        experts_save(study=self.study, actor=actor, rows=data)

    def template(self) -> bytes:
        return templates.experts_template(panel_of(self.study).rubric)

    def back_url(self) -> str:
        return reverse("experts", args=[self.study.pk])


def _details(expert: Expert) -> dict[str, Any]:
    personal = {"name": expert.name, "email": expert.email, "language": expert.language}
    return personal | expert.profile | {"score": expert.typed_score}


def _shown(key: str, value: str | float | None) -> str:
    if not isinstance(value, str):
        return "" if value is None else typed_text(value)
    if key == "language" and value:
        return expert_words.LANGUAGES[value].label
    return rubrics.level_name(key, value) if key in rubrics.LEVELS else value
