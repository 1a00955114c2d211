"""Lists: filtered, ordered and paged, whether they come from the study's document or from a table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Generic, Literal, TypeVar

from django.core.paginator import InvalidPage, Paginator
from django.db.models import F, OrderBy, Q, QuerySet
from django.http import Http404
from pydantic import BaseModel, Field, create_model
from rest_framework.utils.urls import replace_query_param

from riskstudy.api.shapes import Input, Output, optional
from riskstudy.document.schema.base import Label
from riskstudy.reading.text_matching import match_key

PAGE_SIZE, LARGEST_PAGE = 50, 500

Item = TypeVar("Item")


class Paging(Input):
    page: Annotated[int, Field(ge=1)] = 1
    page_size: Annotated[int, Field(ge=1, le=LARGEST_PAGE)] = PAGE_SIZE


@dataclass(frozen=True)
class Rows(Generic[Item]):
    """A list that the database filters and orders, and of which only one page is read."""

    queryset: QuerySet[Any, Any]
    item: Callable[[Any], Item]
    columns: Mapping[str, str] = field(default_factory=dict)
    """Key of the item → its lookup, where the two differ."""


@dataclass(frozen=True)
class Listing:
    """The keys of an item that a caller can filter by, order by and search in."""

    filters: Sequence[str] = ()
    orders: Sequence[str] = ()
    searched: Sequence[str] = ()

    def query(self, item: type[BaseModel], base: type[Paging]) -> type[Paging]:
        annotations = {key: item.model_fields[key].annotation for key in self.filters}
        fields: dict[str, Any] = {key: optional(Label if kind is str else kind) for key, kind in annotations.items()}
        if self.orders:
            orders = Literal[tuple(sign + key for key in self.orders for sign in ("", "-"))]  # type: ignore[valid-type]
            fields["ordering"] = optional(Annotated[orders, Field(description="A key. With a minus, descending.")])
        if self.searched:
            note = f"Words to find in: {', '.join(self.searched)}."
            fields["search"] = optional(Annotated[Label, Field(description=note)])
        return create_model(f"{item.__name__}Query", __base__=base, **fields)

    def page(self, found: Sequence[Any] | Rows[Any], query: Paging, address: str) -> dict[str, Any]:
        asked = query.given()
        chosen = self._rows(found, asked) if isinstance(found, Rows) else self._items(found, asked)
        try:
            page = Paginator(chosen, query.page_size).page(query.page)
        except InvalidPage:
            raise Http404 from None
        items = list(map(found.item, page) if isinstance(found, Rows) else page)
        return page_of(items, page.paginator.count, query.page, address, has_next=page.has_next())

    def _rows(self, rows: Rows[Any], asked: Mapping[str, Any]) -> Any:
        def column(key: str) -> str:
            return rows.columns.get(key, key)

        chosen = rows.queryset.filter(**{column(key): asked[key] for key in self.filters if key in asked})
        if words := asked.get("search"):
            chosen = chosen.filter(Q(*((f"{column(key)}__icontains", words) for key in self.searched), _connector=Q.OR))
        if ordering := asked.get("ordering"):
            key = ordering.lstrip("-")
            chosen = chosen.order_by(OrderBy(F(column(key)), descending=ordering != key, nulls_last=True), "pk")
        return chosen

    def _items(self, items: Sequence[Any], asked: Mapping[str, Any]) -> Sequence[Any]:
        for key in asked.keys() & self.filters:
            items = [item for item in items if getattr(item, key) == asked[key]]
        if words := match_key(asked.get("search", "")):
            items = [
                item for item in items if any(words in match_key(getattr(item, key) or "") for key in self.searched)
            ]
        if ordering := asked.get("ordering"):
            key = ordering.lstrip("-")
            known = [item for item in items if getattr(item, key) is not None]
            known.sort(key=lambda item: getattr(item, key), reverse=ordering != key)
            items = [*known, *(item for item in items if getattr(item, key) is None)]
        return items


def page_of(items: Sequence[Any], count: int, number: int, address: str, *, has_next: bool) -> dict[str, Any]:
    return {
        "count": count,
        "next": replace_query_param(address, "page", number + 1) if has_next else None,
        "previous": replace_query_param(address, "page", number - 1) if number > 1 else None,
        "results": items,
    }


def page_shape(item: Any) -> type[Output]:
    kinds = {"count": int, "next": str | None, "previous": str | None, "results": list[item]}
    fields: dict[str, Any] = {key: (kind, ...) for key, kind in kinds.items()}
    return create_model(f"{item.__name__}Page", __base__=Output, **fields)
