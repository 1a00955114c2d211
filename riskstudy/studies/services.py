import uuid
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from riskstudy.accounts.models import User
from riskstudy.accounts.selectors import active_user_named
from riskstudy.document import checks, patches
from riskstudy.document.edits.ids import highest_ids
from riskstudy.document.kinds import EVENTS, Kind
from riskstudy.document.schema import Document
from riskstudy.document.study_file import document_from_data
from riskstudy.problems import Problem, UnconfirmedError, refusal, refuse_if_any
from riskstudy.studies.access import require_role
from riskstudy.studies.answered import answer_warnings
from riskstudy.studies.models import Change, Member, Role, Study
from riskstudy.studies.seen import Seen

SlowCheck = Callable[[Study, Document], None]
"""Takes the study as it is, and its document as an edit would leave it."""

_slow_checks: set[SlowCheck] = set()


@transaction.atomic
def study_create(*, actor: User, document: Document) -> Study:
    """A study with the document's model. Its panel is for `elicitation` to store."""
    study = Study()
    _store(study, document, known_keys={})
    Member.objects.create(study=study, user=actor, role=Role.OWNER)
    return study


def study_lock(study: Study) -> Study:
    """The study as it is now. Other writers that lock it wait until the transaction ends."""
    return Study.objects.select_for_update(no_key=True).get(pk=study.pk)


def lock_for_editing(study: Study, actor: User) -> Study:
    require_role(study=study, actor=actor, role=Role.EDITOR)
    return study_lock(study)


def register_slow_check(check: SlowCheck) -> None:
    """For a higher layer to refuse what only a calculation can tell, such as a pool of a gas."""
    _slow_checks.add(check)


def study_change(
    *,
    study: Study,
    actor: User,
    edit: Callable[[Document], Document],
    seen: Seen | None = None,
    renamed: Mapping[str, str] | None = None,
    renamed_kind: Kind = EVENTS,
    confirmed: bool = False,
    warnings: Callable[[Document, Document], Iterable[Problem]] = lambda before, after: (),
) -> Study:
    """The one way to change a study's model, for pages and the API alike. An outcome with a fault is refused.

    The edit is made on the state that was `seen` and joined with what others have done since, or else on the latest.
    `renamed` is old id → new id, among the ids of `renamed_kind`. Rewording or deleting an answered event must be
    `confirmed`, and so must any other of the `warnings`.
    """
    require_role(study=study, actor=actor, role=Role.EDITOR)
    new_ids = renamed or {}
    new_node_ids = new_ids if renamed_kind.is_node else {}

    def edited(now: Study) -> Document:
        study.highest_ids = now.highest_ids  # the edit takes its new ids from the caller's study
        return seen.edited(now, edit, renamed_kind, new_ids) if seen else edit(now.document)

    # The slow checks can take seconds, so the study is not locked for them. A run makes them again.
    is_latest = Study.objects.filter(pk=study.pk, revision=study.revision).exists()
    read = study if is_latest else get_object_or_404(Study, pk=study.pk)
    after = edited(read)
    for check in _slow_checks:
        check(read, after)
    with transaction.atomic():
        locked = lock_for_editing(study, actor)
        if locked.revision == read.revision:
            locked.document = read.document
        else:
            after = edited(locked)
        before = locked.document
        if after != before:
            if not confirmed and (
                found := [*answer_warnings(locked, before, after, new_node_ids), *warnings(before, after)]
            ):
                refuse_if_any(checks.faults(after))
                raise UnconfirmedError(found)
            study_replace(study=locked, actor=actor, document=after, renamed=new_node_ids)
    return locked


def study_replace(*, study: Study, actor: User, document: Document, renamed: Mapping[str, str]) -> None:
    """Store an edit of a locked study."""
    keys = {renamed.get(id_, id_): key for id_, key in study.event_keys.items()}
    study_revise(study=study, actor=actor, document=document, known_keys=keys, action=Change.Action.EDIT)


def study_revise(
    *, study: Study, actor: User, document: Document, known_keys: Mapping[str, str], action: Change.Action
) -> None:
    """Store the next revision of a locked study, and its step in the history."""
    before = study.state()
    # Once they are kept they cover the present state, which an undo then need not read.
    states = [document] if study.highest_ids else [study.document, document]
    study.highest_ids = highest_ids(study.highest_ids, *states)
    study.revision += 1
    _store(study, document, known_keys)
    patch = patches.difference(before, study.state())
    study.changes.create(revision=study.revision, actor=actor, actor_name=actor.username, action=action, patch=patch)


def study_update(
    *, study: Study, actor: User, seen: Seen | None = None, confirmed: bool = False, **values: Any
) -> Study:
    """Set top-level keys of the study's document, such as its title or method."""
    return study_change(
        study=study, actor=actor, seen=seen, edit=lambda each: each.model_copy(update=values), confirmed=confirmed
    )


def _store(study: Study, document: Document, known_keys: Mapping[str, str]) -> None:
    data = document.to_data()
    data.pop("elicitation", None)
    data.get("site_plan", {}).pop("picture", None)
    data.setdefault("title", _("Untitled study"))
    study.document = document_from_data(data)
    study.content = study.document.to_data()
    study.title = study.content.pop("title")
    study.event_keys = {event.id: known_keys.get(event.id) or uuid.uuid4().hex for event in study.document.events}
    study.save()


def study_delete(*, study: Study, actor: User) -> None:
    require_role(study=study, actor=actor, role=Role.OWNER)
    study.delete()


@transaction.atomic
def member_set(*, study: Study, actor: User, username: str, role: Role) -> Member:
    require_role(study=study_lock(study), actor=actor, role=Role.OWNER)
    user = active_user_named(username)
    member, _created = Member.objects.update_or_create(study=study, user=user, defaults={"role": role})
    _require_an_owner(study)
    return member


@transaction.atomic
def member_remove(*, study: Study, actor: User, member_id: int) -> None:
    require_role(study=study_lock(study), actor=actor, role=Role.OWNER)
    study.members.filter(pk=member_id).delete()
    _require_an_owner(study)


def _require_an_owner(study: Study) -> None:
    if not study.members.filter(role=Role.OWNER, user__is_active=True).exists():
        raise refusal("no_owner", _("A study needs an owner. Make someone else an owner first."))
