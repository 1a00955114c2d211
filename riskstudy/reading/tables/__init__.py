"""The one reader of CSV, TSV, xlsx and pasted text. It gives cells that know their place, and no meaning."""

from collections.abc import Iterable

from riskstudy.problems import refusal
from riskstudy.reading.tables import delimited, limits, workbook
from riskstudy.reading.tables.cells import Cell, Row, Table
from riskstudy.reading.tables.decoding import decode
from riskstudy.reading.tables.kinds import is_workbook, refuse_other_kinds
from riskstudy.translation import gettext as _

__all__ = ["Cell", "Row", "Table", "read_tables"]


def read_tables(content: bytes | str, *, expected: Iterable[str] = (), with_hidden: bool = False) -> list[Table]:
    """The tables in a file's bytes or in pasted text: one for each visible sheet that is not empty.

    The content decides the kind, since file names often lie. `expected` are words that the table is likely to hold;
    they settle the code page and the delimiter of a text file.
    """
    if len(content) > limits.FILE_BYTES:
        raise refusal("too_large", _("A table can be at most %(limit)s MB.") % {"limit": limits.FILE_BYTES // 2**20})
    if isinstance(content, bytes) and is_workbook(content):
        tables = workbook.read(content, with_hidden)
    else:
        words = list(expected)
        text, notes = (content, []) if isinstance(content, str) else decode(content, words)
        refuse_other_kinds(text)
        tables = [Table(delimited.read(text, words), notes=notes)]
    if filled := [table for table in tables if table.rows]:
        return filled
    raise refusal("empty_table", _("The table is empty."))
