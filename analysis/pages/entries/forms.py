"""The form for an entry of any kind, or for a part that a study has one of."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, cast

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from analysis.pages.entries.fields import CHOOSE, key_field
from riskstudy.document.edits.ids import NewIds
from riskstudy.document.kinds import SCENARIOS, names_in, with_name
from riskstudy.document.schema import Document, Named
from riskstudy.document.schema.base import Part, keys_of
from riskstudy.problems import InputError, Problem
from riskstudy.web.forms import Form, LineField

Condition = Mapping[str, Any]
"""Holds where each field named has one of the values listed, and the condition under the key "not" does not hold."""


class Section(NamedTuple):
    title: Any
    names: str
    """Of its fields, separated by spaces."""
    folded: bool = False


class EntryForm(Form):
    """Edits `part`, or describes a new one. Fields bear the names of the part's keys.

    A key that a section names needs no field of its own: it gets the one that follows from its declaration.
    """

    use_required_attribute = False
    schema: type[Part]
    sections: Sequence[Section] = ()
    asked_when: Mapping[str, Condition] = {}
    """Where its condition does not hold, a field is hidden, and what it holds is ignored."""

    def __init__(
        self, data: QueryDict | None, *, document: Document, part: Any = None, ids: NewIds | None = None, **options: Any
    ) -> None:
        """`document` is the study as the page showed it."""
        self.document, self.part, self.ids = document, part, ids or NewIds(document)
        super().__init__(data, initial=self.starting_values(), **options)
        names = [name for section in self.sections for name in section.names.split()]
        for name in (name for name in names if name not in self.fields and name in keys_of(self.schema)):
            self.fields[name] = LineField(label=_("Name")) if name == "label" else key_field(self.schema, name)
        for name, key in keys_of(self.schema).items():
            if key.refers_to and name in self.fields:
                self.offer(name, [CHOOSE, *names_in(document, key.refers_to).items()])
        self.order_fields(names)
        self.ask_when(self.asked_when)

    def offer(self, name: str, choices: Sequence[tuple[Any, Any]]) -> None:
        cast(forms.ChoiceField, self.fields[name]).choices = choices

    def ask_when(self, conditions: Mapping[str, Condition]) -> None:
        self.asked_when = {**self.asked_when, **conditions}
        for name, condition in conditions.items():
            vars(self.fields[name])["asked_when"] = json.dumps(condition)

    def starting_values(self) -> dict[str, Any]:
        return self.part.model_dump() if self.part else self.defaults(self.schema)

    @staticmethod
    def defaults(schema: type[Part]) -> dict[str, Any]:
        return {key: field.default for key, field in schema.model_fields.items() if not field.is_required()}

    def is_asked(self, name: str) -> bool:
        return self._holds(self.asked_when.get(name, {}))

    def _holds(self, condition: Condition) -> bool:
        return all(
            not self._holds(wanted) if name == "not" else self.data.get(name, "") in wanted
            for name, wanted in condition.items()
        )

    def clean(self) -> dict[str, Any]:
        for name in self.fields:
            if not self.is_asked(name):
                self.errors.pop(name, None)
                self.cleaned_data[name] = None
        return self.cleaned_data

    def values_for(self, schema: type[Part]) -> dict[str, Any]:
        """The keys of `schema` that the form has a field for. An empty field gives the key's default."""
        given = {key: value for key, value in self.cleaned_data.items() if key in schema.model_fields}
        defaults = self.defaults(schema)
        return {key: defaults.get(key) if value in (None, "") else value for key, value in given.items()}

    def values(self) -> dict[str, Any]:
        return self.values_for(self.schema)

    def new_parts(self) -> list[dict[str, Any]]:
        return [self.values()]

    def layout(self) -> Iterator[tuple[Section, list[forms.BoundField], bool]]:
        """Each section with its fields, and whether one of them has an error or was moved off its default."""
        defaults = type(self)(None, document=self.document).initial
        for section in self.sections:
            fields = [self[name] for name in section.names.split() if name in self.fields]
            yield section, fields, any(each.errors or each.initial != defaults.get(each.name) for each in fields)

    def field_of(self, problem: Problem) -> str | None:
        """None where the problem lies in another part, as when a tank becomes too small for a scenario's hole."""
        if problem.subject and not self.is_about(problem.subject):
            return None
        name = self.problem_fields.get(problem.field, problem.field)
        return name if name in self.fields and self.is_asked(name) else None

    def is_about(self, id_: str) -> bool:
        """A new entry has no id until it is saved, so any that no scenario has may be its own."""
        return id_ == self.part.id if isinstance(self.part, Named) else SCENARIOS.find(self.document, id_) is None

    @contextmanager
    def showing_problems(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            placed = ((self.field_of(problem), problem) for problem in error.problems)
            told = ((name, each.message if name else str(with_name(each, self.document))) for name, each in placed)
            for name, text in dict.fromkeys(told):
                self.add_error(name, text)
