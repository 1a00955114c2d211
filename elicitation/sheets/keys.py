"""The columns that say whom or what a row is about."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from elicitation.sheets import words
from elicitation.sheets.names import Names
from riskstudy.reading.tables import Cell, Row
from riskstudy.translation import gettext as _

_SAMPLE_ROWS = 2000


@dataclass(frozen=True)
class Keys:
    names: Names
    columns: list[int]
    """The first decides. The others, such as a description beside a code, must not contradict it."""

    def cell(self, row: Row) -> Cell:
        return next((row[column] for column in self.columns if row[column]), row[self.columns[0]])

    def recognise(self, row: Row) -> bool:
        return any(row[column] in self.names for column in self.columns)

    def identify(self, row: Row) -> str:
        key = self.cell(row)
        if not key:
            raise key.refusal("no_name", _("This is empty, so it is not known what the values beside it belong to."))
        others = [row[column] for column in self.columns if row[column] != key and row[column] in self.names]
        common = self.names.candidates(key.text).intersection(*(self.names.candidates(cell.text) for cell in others))
        if len(common) == 1 and not key.doubt:
            return common.pop()
        id_ = self.names.identify(key)
        other = next(cell for cell in others if id_ not in self.names.candidates(cell.text))
        message = _("“%(text)s” belongs to %(other)s, but stands beside %(id)s.")
        where = {"text": other.quoted, "other": min(self.names.candidates(other.text)), "id": id_}
        raise other.refusal("contradiction", message % where)

    def refuse_unsplit(self, row: Row) -> None:
        """A row that was added with another delimiter arrives as one cell, and must not pass for a remark."""
        start, *rest = re.split("[;,\t|]", row.first.text, maxsplit=1)
        if rest and self.names.candidates(start.strip()):
            message = _("“%(text)s” is all in one cell. Part its cells as in the other rows.")
            raise row.first.refusal("unsplit_row", message % {"text": row.first.quoted})


def find_keys(names: Names, header: Row | None, body: Sequence[Row], taken: Collection[int] = ()) -> Keys | None:
    sample = body[:_SAMPLE_ROWS]
    named = Counter(column for row in sample for column, cell in row.cells.items() if cell in names)
    for column in taken:
        del named[column]
    if not named:
        return None

    def merit(column: int) -> tuple[bool, bool, int]:
        heading = header[column].text if header else ""
        headed = any(phrases.heads(heading) for phrases in (words.EVENT, words.EXPERT, words.CODE))
        by_id = 2 * sum(names.has_id(row[column].text) for row in sample) > named[column]
        return by_id, headed, -column

    likely = [column for column, count in named.items() if 2 * count >= max(named.values())]
    # A running number matches ids such as 1, 2, 3 by chance.
    meant = [column for column in likely if not (header and words.ROW_NUMBER.heads(header[column].text))]
    return Keys(names, sorted(meant or likely, key=merit, reverse=True))
