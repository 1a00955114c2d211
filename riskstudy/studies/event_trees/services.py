from collections.abc import Mapping

from riskstudy.accounts.models import User
from riskstudy.document.edits import entries, event_trees
from riskstudy.document.edits.event_tree_templates import TEMPLATES, add_from_template
from riskstudy.document.kinds import OUTCOMES
from riskstudy.document.schema import Document, EventTree
from riskstudy.studies.models import Study
from riskstudy.studies.seen import Seen
from riskstudy.studies.services import study_change


def event_tree_add(*, study: Study, actor: User, label: str, share: float, template: str, elicited: bool) -> EventTree:
    def edit(document: Document) -> Document:
        tree = event_trees.empty_tree(document, label, share)
        if template:
            return add_from_template(document, tree, TEMPLATES[template], study.new_ids(document), elicited=elicited)
        return event_trees.with_tree(document, tree)

    return study_change(study=study, actor=actor, edit=edit).document.event_trees[-1]


def outcomes_revise(*, study: Study, actor: User, labels: Mapping[str, str], delete: str | None, seen: Seen) -> None:
    def edit(document: Document) -> Document:
        document = event_trees.rename_outcomes(document, labels)
        return document if delete is None else entries.delete(document, OUTCOMES, delete)

    study_change(study=study, actor=actor, seen=seen, edit=edit)
