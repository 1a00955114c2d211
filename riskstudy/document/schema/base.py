"""The kinds of value that a study file is made of.

pydantic holds a study to its shapes alone. The ranges and references that its keys declare are held by `checks`, so
that a file's problems can all be told at once.
"""

import math
import re
from base64 import b64decode
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, ClassVar, get_args, get_origin

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from riskstudy import limits
from riskstudy.reading.units import Quantity
from riskstudy.translation import gettext as _

# No database, XML document or spreadsheet can hold these.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    if found := _UNPRINTABLE.search(text):
        raise ValueError(_("The text holds the unprintable character U+%(code)s.") % {"code": f"{ord(found[0]):04X}"})
    return text


def _as_id(text: str) -> str:
    # A large study has thousands of ids, and is read for every page.
    if text.isprintable() and (trimmed := text.strip()):
        return trimmed
    trimmed = printable(text).strip()
    if not trimmed:
        raise ValueError(_("An id cannot be empty."))
    if any(character in trimmed for character in "\t\r\n"):
        raise ValueError(_("An id cannot hold a tab or a line break."))
    return trimmed


def _as_base64(text: str) -> str:
    try:
        b64decode(text, validate=True)
    except ValueError:
        raise ValueError(_("This is not base64, or it is damaged.")) from None
    return text


Base64 = Annotated[str, Field(strict=True), AfterValidator(_as_base64)]
Id = Annotated[str, Field(strict=True, max_length=limits.ID_LENGTH), AfterValidator(_as_id)]
Label = Annotated[str, Field(strict=True, max_length=limits.LABEL_LENGTH), AfterValidator(printable)]
Text = Annotated[str, Field(strict=True, max_length=limits.TEXT_LENGTH), AfterValidator(printable)]
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Flag = Annotated[bool, Field(strict=True)]


def _whole(number: float) -> int:
    if not number.is_integer():
        raise ValueError(_("This must be a whole number."))
    return int(number)


def _accept_whole_floats(value: object) -> object:
    return _whole(value) if isinstance(value, float) else value


Count = Annotated[int, Field(strict=True), BeforeValidator(_accept_whole_floats)]


@dataclass(frozen=True, eq=False)
class Key:
    """What a key means. Checks, forms, workbook columns, the history and Compare all read it from here."""

    label: str
    """With the stored unit. It is marked for translation by standing here, and heads the key's workbook column."""
    range: tuple[float, float] | None = None
    quantity: Quantity | None = None
    """With it, a page takes and shows the value in the units that people use."""
    units: tuple[str, ...] = ()
    """Those to offer, where they are not the quantity's usual ones."""
    choices: Mapping[str, str] | None = None
    """Stored value → its name, for `gettext`."""
    refers_to: str = ""
    """The kind whose ids it holds, by its key, or `NODES`."""
    personal: bool = False
    outdates_runs: bool = True

    @property
    def name(self) -> str:
        """In the reader's language. A quantity's is without its unit, which goes with the value."""
        return re.split("[,،] ", _(self.label))[0] if self.quantity else _(self.label)


NODES = "nodes"
"""Gates and events, which share their ids."""
ZERO_TO_ONE = (0, 1)
Description = Annotated[Text, Key("Description")]
Source = Annotated[Text, Key("Source")]


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    is_one_value: ClassVar[bool] = False
    """Two people's changes to it are never mixed."""
    together: ClassVar[tuple[tuple[str, ...], ...]] = ()
    """Keys that are one value between them: half of one person's figure and half of another's would be nobody's."""

    def changed_together(self, key: str) -> tuple[str, ...]:
        return next((keys for keys in self.together if key in keys), (key,))


class Named(Part):
    id: Annotated[Id, Key("Id")]
    label: Annotated[Label, Key("Label")] = ""

    @property
    def name(self) -> str:
        return self.label or self.id


@cache
def keys_of(shape: type[BaseModel]) -> dict[str, Key]:
    fields = shape.model_fields.items()
    return {name: each for name, field in fields for each in field.metadata if isinstance(each, Key)}


def range_of(shape: type[BaseModel], key: str) -> tuple[float, float]:
    return keys_of(shape)[key].range or (-math.inf, math.inf)


def types_at(shape: type[BaseModel], key: str) -> list[Any]:
    """All that a key's type is made of: `list` and `float` for a list of numbers."""
    found, pending = [], [shape.model_fields[key].annotation] if key in shape.model_fields else []
    while pending:
        found.append(get_origin(each := pending.pop()) or each)
        pending += get_args(each)
    return found


def longest_text(shape: type[BaseModel], key: str) -> int:
    return max((getattr(each, "max_length", 0) for each in shape.model_fields[key].metadata), default=0)


@cache
def shape_at(shape: type[BaseModel], key: str) -> type[Part] | None:
    """That of the part which a key holds, or of the parts in its list."""
    return next((each for each in types_at(shape, key) if isinstance(each, type) and issubclass(each, Part)), None)
