"""What goes in and comes out is described by pydantic models, as a study file is."""

from collections.abc import Collection
from datetime import date
from functools import cache
from itertools import islice
from typing import Annotated, Any, TypeVar

from django.utils.translation import gettext as _
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, create_model

from riskstudy.document import shape_problems
from riskstudy.problems import InputError

PROBLEMS_LISTED = 1_000

Model = TypeVar("Model", bound=BaseModel)


class Input(BaseModel):
    # An unknown key is refused: a mistyped option that was ignored would give a wrong number.
    model_config = ConfigDict(extra="forbid", defer_build=True)

    def given(self) -> dict[str, Any]:
        """The keys that the caller sent."""
        return self.model_dump(exclude_unset=True)


class Output(BaseModel):
    model_config = ConfigDict(from_attributes=True, defer_build=True)


def _day(value: object) -> date:
    try:
        return date.fromisoformat(value if isinstance(value, str) else "")
    except ValueError:
        raise ValueError(_("This must be a date in the Gregorian calendar, written as 2030-12-31.")) from None


Day = Annotated[date, BeforeValidator(_day)]


def optional(annotation: Any) -> tuple[Any, Any]:
    """A field that may be left out. It states no default, which a generated client would send unasked."""
    return annotation, Field(default_factory=lambda: None)


@cache
def partial(model: type[BaseModel], name: str, required: Collection[str] = (), without: Collection[str] = ()) -> Any:
    """The model with its keys optional, for a change to some of them."""
    fields: dict[str, Any] = {
        key: (field.rebuild_annotation(), ...) if key in required else optional(field.rebuild_annotation())
        for key, field in model.model_fields.items()
        if key not in without
    }
    return create_model(name, __base__=Input, __doc__="A key that is sent replaces that key's whole value.", **fields)


def checked(model: type[Model], data: Any, *, from_text: bool = False) -> Model:
    try:
        return model.model_validate(data, strict=False if from_text else None)
    except ValidationError as error:
        raise InputError(islice(shape_problems.describe(error, data, model), PROBLEMS_LISTED)) from None


class Confirmation(Input):
    confirm: bool = False
    """Go ahead despite the warnings that a 409 with the code `unconfirmed` lists."""


class Problem(Output):
    code: str
    place: str
    """For people: an id, a key, or a line."""
    message: str
    subject: str
    """The id of the gate, event or expert concerned."""
    field: str
    """The key concerned."""


class Error(Output):
    """Problem details, as in RFC 9457."""

    type: str
    title: str
    status: int
    detail: str
    code: str
    errors: list[Problem]
