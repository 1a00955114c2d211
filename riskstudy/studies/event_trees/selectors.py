from dataclasses import dataclass
from urllib.parse import urlencode

from django.urls import reverse

from riskstudy.diagrams.cards import Links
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


def tree_summaries(study: Study) -> list[TreeSummary]:
    ends = ((tree, [outcome for _steps, outcome in tree.paths()]) for tree in study.document.event_trees)
    return [TreeSummary(tree, tree_address(study, tree.id), len(found), found.count(None)) for tree, found in ends]
