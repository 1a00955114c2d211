"""Tell a table from the other files that people pick by mistake, and say what to do with those."""

import re

from riskstudy.problems import InputError, refusal
from riskstudy.translation import gettext as _

_SAMPLE = 10_000
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
CONTROL = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DOCUMENT = re.compile(r'\s*(%PDF-|\{\\rtf|<(\?xml|!doctype|html|table|meta)|(\[\s*)?\{\s*")', re.IGNORECASE)


def not_a_table() -> InputError:
    message = _(
        "This is not a table that can be read. Save it as an Excel workbook (.xlsx) or CSV, or paste its cells."
    )
    return refusal("not_a_table", message)


def is_workbook(content: bytes) -> bool:
    if content.startswith(_OLD_OFFICE):
        message = _(
            "This is an old Office file (.xls, .doc) or is locked with a password. "
            "Save it as an Excel workbook (.xlsx) with no password, or paste its cells."
        )
        raise refusal("not_a_table", message)
    return content.startswith(_ZIP)


def refuse_other_kinds(text: str) -> None:
    start = text[:_SAMPLE]
    if _DOCUMENT.match(start) or len(CONTROL.findall(start)) > len(start) / 25:
        raise not_a_table()
