from dataclasses import dataclass
from urllib.parse import urlencode

from django.urls import reverse

from riskstudy.accounts.models import User
from riskstudy.diagrams.cards import Links
from riskstudy.document.checks.common import share_text
from riskstudy.document.kinds import EVENT_TREES
from riskstudy.document.schema import EventTree
from riskstudy.studies.event_trees.sheet import PATHS_ON_A_PAGE
from riskstudy.studies.models import Study


def tree_address(study: Study, tree: str, page: int = 1) -> str:
    query = {"tree": tree} | ({"page": str(page)} if page > 1 else {})
    return f"{reverse('model-event-tree', args=[study.pk])}?{urlencode(query)}"


def editing_links(study: Study) -> Links:
    """Each part of a picture leads to where it is changed."""
    model = reverse("model", args=[study.pk])
    return Links(
        node=lambda id_: f"{model}?{urlencode({'node': id_})}",
        path=lambda tree, at: f"{tree_address(study, tree, at // PATHS_ON_A_PAGE + 1)}#path-{at + 1}",
    )


@dataclass(frozen=True)
class TreeSummary:
    tree: EventTree
    address: str
    paths: int
    open_paths: int

    @property
    def share(self) -> str:
        return share_text(self.tree.share)


def tree_summaries(study: Study) -> list[TreeSummary]:
    ends = ((tree, [outcome for _steps, outcome in tree.paths()]) for tree in study.document.event_trees)
    return [TreeSummary(tree, tree_address(study, tree.id), len(found), found.count(None)) for tree, found in ends]


def others_changed(study: Study, tree: EventTree, actor: User, since: int) -> bool:
    changes = study.changes.filter(revision__gt=since, revision__lte=study.revision).exclude(actor=actor)
    return any(step["path"][:2] == [EVENT_TREES.key, tree.id] for change in changes for step in change.patch)
