from collections.abc import Callable, Mapping
from functools import partial

from django.db import transaction
from django.utils.translation import gettext as _

from riskstudy.accounts.models import User
from riskstudy.document.edits import entries, event_trees
from riskstudy.document.edits.event_tree_templates import TEMPLATES, add_from_template
from riskstudy.document.edits.losses import typing_warnings
from riskstudy.document.kinds import OUTCOMES
from riskstudy.document.schema import Document, EventTree
from riskstudy.problems import Problem, UnconfirmedError, stale_edit
from riskstudy.studies.event_trees.carrying import carried_over
from riskstudy.studies.event_trees.selectors import others_changed
from riskstudy.studies.event_trees.sheet import Sheet
from riskstudy.studies.models import Study
from riskstudy.studies.seen import Seen
from riskstudy.studies.services import lock_for_editing, study_change


def event_tree_add(*, study: Study, actor: User, label: str, share: float, template: str, elicited: bool) -> EventTree:
    def edit(document: Document) -> Document:
        tree = event_trees.empty_tree(document, label, share)
        if template:
            return add_from_template(document, tree, TEMPLATES[template], study.new_ids(document), elicited=elicited)
        return event_trees.with_tree(document, tree)

    return study_change(study=study, actor=actor, edit=edit).document.event_trees[-1]


@transaction.atomic
def sheet_save(*, study: Study, actor: User, typed: Sheet, seen: Seen, command: str) -> tuple[Study, Sheet | None]:
    """Save what was `typed` on the page that was `seen`, and carry out its button.

    It gives the latest study and, if nothing was saved, that study's sheet with the typing and the reasons in it.
    """
    study = lock_for_editing(study, actor)
    sheet = carried_over(typed, study, actor, seen.revision)
    if sheet.has_errors or sheet.left_over:
        return study, sheet
    with sheet.form.showing_problems():
        if not _means_the_same(command, typed, sheet):
            why = (
                _("Someone else has meanwhile changed this event tree.")
                if others_changed(study, sheet.tree, actor, seen.revision)
                else _("This page did not show your latest change.")
            )
            raise stale_edit(
                why
                + " "
                + _("The tree is now shown as it is. Look at it, and press the button again if you still mean to.")
            )
        return sheet.form.confirming(partial(_carry_out, study, actor, sheet, command)), None
    return study, sheet


@transaction.atomic
def _carry_out(study: Study, actor: User, sheet: Sheet, command: str, *, confirmed: bool) -> Study:
    """One tick confirms both of its steps, so the warnings of both are raised together."""

    def typed_in(document: Document) -> Document:
        return sheet.apply(document, study.new_ids(document), sheet.commands()["save" if drops_paths else command])

    drops_paths = _drops_paths(command)
    # Dropping is a step of its own, so that undo brings the paths back with what was typed on them.
    edits: list[Callable[[Document], Document]] = [typed_in]
    if drops_paths:
        edits.append(partial(sheet.drop, command=command))
    saved = study
    warnings: list[Problem] = []
    for edit in edits:
        change = partial(study_change, study=saved, actor=actor, edit=edit, warnings=typing_warnings)
        try:
            saved = change(confirmed=confirmed)
        except UnconfirmedError as error:
            warnings += error.problems
            saved = change(confirmed=True)
    if warnings:
        raise UnconfirmedError(warnings)
    return saved


def _drops_paths(command: str) -> bool:
    return command.startswith(("keep-", "remove-", "delete"))


def _means_the_same(command: str, seen: Sheet, now: Sheet) -> bool:
    """A button must not drop outcomes that its user never saw, nor move a barrier past another than it stood by."""
    if command in ("save", "delete"):
        return command == "save" or seen.tree == now.tree
    is_in_order = [form.prefix for form in seen.barriers] == [form.prefix for form in now.barriers]
    return command in now.commands() and is_in_order and (not _drops_paths(command) or seen.tree.root == now.tree.root)


def outcomes_revise(*, study: Study, actor: User, labels: Mapping[str, str], delete: str | None, seen: Seen) -> None:
    def edit(document: Document) -> Document:
        document = event_trees.rename_outcomes(document, labels)
        return document if delete is None else entries.delete(document, OUTCOMES, delete)

    study_change(study=study, actor=actor, seen=seen, edit=edit)
