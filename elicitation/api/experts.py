from http import HTTPStatus
from typing import Annotated, Any, Literal

from django.http import Http404
from django.shortcuts import get_object_or_404
from pydantic import Field

from elicitation.experts import services
from elicitation.experts.selectors import panel_of, standings
from elicitation.models import Expert
from riskstudy import limits
from riskstudy.api.listing import Listing
from riskstudy.api.operations import Call, operation
from riskstudy.api.shapes import Input, Output, partial
from riskstudy.document.schema.base import Count, Id, Label, Number
from riskstudy.document.schema.panel import Profile, Rubric, Weighting
from riskstudy.studies.access import studies_of
from riskstudy.studies.models import Role


class PanelExpert(Output):
    id: int
    url: str
    code: str
    """Stands for the expert in answers, results and the study file."""
    name: str
    email: str | None
    """Null for a viewer."""
    language: str
    position: str
    experience: int | None
    education: str
    age: int | None
    own_profile: Profile
    """What the expert said of themselves. It counts only where the analyst is silent."""
    typed_score: float | None
    score: float | None
    """By the study's weighting."""
    weight: float | None
    """On an event that everyone with a score has judged."""
    erased: bool
    rubric_scores: dict[str, float | None]
    """Of an erased expert: the score under each rubric. Empty if release 0.1 erased them: then check `score`."""


class _ExpertValues(Input):
    code: Id
    name: Label
    email: Label
    language: Literal["", "en", "fa"]
    position: Label
    experience: Count | None
    education: Label
    age: Count | None
    typed_score: Number | None
    rubric_score: Number | None
    """Only for an erased expert: their score under the study's present rubric."""


ExpertInput = partial(_ExpertValues, "ExpertInput")
ExpertEntry = partial(_ExpertValues, "ExpertEntry", required=("code",))


class ExpertBatch(Input):
    experts: Annotated[list[ExpertEntry], Field(max_length=limits.EXPERTS)]  # type: ignore[valid-type]


class ExpertSource(Input):
    study: Count
    """One that you may edit."""
    experts: Annotated[list[Id], Field(max_length=limits.EXPERTS)]
    """Their codes there."""


class SavedExperts(Output):
    experts: list[PanelExpert]


def _values(body: Any) -> dict[str, Any]:
    return {"score" if key == "typed_score" else key: value for key, value in body.given().items()}


def _panel(call: Call) -> dict[int, PanelExpert]:
    return {
        expert.pk: PanelExpert(
            id=expert.pk,
            url=call.url("api-expert", call.study.pk, expert.pk),
            email=expert.email if call.role >= Role.EDITOR else None,
            score=standing.score,
            weight=standing.weight,
            **Profile(**expert.profile).model_dump(),
            **{
                key: getattr(expert, key)
                for key in ("code", "name", "language", "own_profile", "typed_score", "erased", "rubric_scores")
            },
        )
        for standing in standings(call.study)
        for expert in [standing.expert]
    }


def _expert(call: Call, expert_id: int) -> Expert:
    return get_object_or_404(call.study.experts, pk=expert_id)


def _saved(call: Call, experts: list[Expert]) -> SavedExperts:
    panel = _panel(call)
    return SavedExperts(experts=[panel[expert.pk] for expert in experts])


@operation(
    listing=Listing(["code", "language", "erased"], ["code", "name", "score"], searched=["code", "name", "email"]),
    version=_panel,
)
def experts_list(call: Call) -> list[PanelExpert]:
    """List the experts."""
    return list(_panel(call).values())


@operation()
def experts_retrieve(call: Call, expert_id: int) -> PanelExpert:
    """Read one expert."""
    if expert := _panel(call).get(expert_id):
        return expert
    raise Http404


@operation(status=HTTPStatus.CREATED, types={"body": ExpertInput})
def experts_create(call: Call, body: Input) -> PanelExpert:
    """Add an expert.

    Without a code, they get the next free one. `typed_score` counts only where the weighting is `scores`."""
    expert = services.expert_create(study=call.study, actor=call.actor, **_values(body))
    return _panel(call)[expert.pk]


@operation()
def experts_save(call: Call, body: ExpertBatch) -> SavedExperts:
    """Add or change many experts, found by code: all or none.

    A study's first experts are weighed by their typed scores if each comes with one."""
    rows = [_values(entry) for entry in body.experts]
    return _saved(call, services.experts_save(study=call.study, actor=call.actor, rows=rows))


@operation()
def experts_take(call: Call, body: ExpertSource) -> SavedExperts:
    """Add experts from another study, without their answers."""
    source = get_object_or_404(studies_of(call.actor), pk=body.study)
    ids = list(source.experts.filter(code__in=body.experts, erased=False).values_list("pk", flat=True))
    if len(ids) < len(set(body.experts)):
        raise Http404
    return _saved(call, services.experts_take(study=call.study, actor=call.actor, source=source, expert_ids=ids))


@operation(types={"body": ExpertInput})
def experts_update(call: Call, expert_id: int, body: Input) -> PanelExpert:
    """Change some of an expert's values."""
    services.expert_update(expert=_expert(call, expert_id), actor=call.actor, **_values(body))
    return _panel(call)[expert_id]


@operation()
def experts_delete(call: Call, expert_id: int) -> None:
    """Remove an expert with all their answers."""
    services.expert_delete(expert=_expert(call, expert_id), actor=call.actor)


@operation()
def experts_erase(call: Call, expert_id: int) -> PanelExpert:
    """Forget the person, and keep their code, their answers and their score under each weighting."""
    services.expert_erase(expert=_expert(call, expert_id), actor=call.actor)
    return _panel(call)[expert_id]


@operation()
def experts_accept_profile(call: Call, expert_id: int) -> PanelExpert:
    """Take what the expert said of themselves in place of what you said."""
    services.own_profile_accept(expert=_expert(call, expert_id), actor=call.actor)
    return _panel(call)[expert_id]


class PanelWeighting(Output):
    weighting: Weighting
    rubric: Rubric


class WeightingInput(Input):
    weighting: Weighting
    rubric: Rubric | None = None
    """The present one stays unless this is given."""


@operation()
def weighting_retrieve(call: Call) -> PanelWeighting:
    """Read how the experts are weighed."""
    return PanelWeighting.model_validate(panel_of(call.study))


@operation()
def weighting_set(call: Call, body: WeightingInput) -> PanelWeighting:
    """Choose how the experts are weighed."""
    services.weighting_set(study=call.study, actor=call.actor, weighting=body.weighting, rubric=body.rubric)
    return PanelWeighting.model_validate(panel_of(call.study))
