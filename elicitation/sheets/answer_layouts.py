"""Work out how a table of answers is laid out, from what its cells hold more than from its headings."""

from dataclasses import dataclass
from itertools import takewhile

from elicitation.sheets import questions, words
from elicitation.sheets.findings import HEADER_DEPTH
from elicitation.sheets.keys import Keys, find_keys
from elicitation.sheets.names import Names, Terms
from riskstudy.reading.tables import Row, Table
from riskstudy.translation import gettext as _


@dataclass(frozen=True)
class Vocabulary:
    experts: Names
    events: Names
    terms: Terms


@dataclass(frozen=True)
class Grid:
    """Experts across and events down, or the other way round."""

    header: Row
    body: list[Row]
    across: Names
    columns: list[int]
    down: Keys


@dataclass(frozen=True)
class Listing:
    """One answer a row."""

    header: Row | None
    body: list[Row]
    experts: Keys | str
    """Or the one expert whom the sheet's name or title names."""
    events: Keys
    column: int


def find_layout(table: Table, known: Vocabulary) -> Grid | Listing | None:
    above = _rows_above_answers(table, known)
    if listing := _headed_listing(table, above, known):
        return listing
    by_expert = _grid(table, above, known.experts, known.events, known.terms)
    by_event = _grid(table, above, known.events, known.experts, known.terms)
    if by_expert and by_event:
        return _likelier(by_expert, by_event)
    return by_expert or by_event or _unheaded_listing(table, above, known)


def _rows_above_answers(table: Table, known: Vocabulary) -> list[Row]:
    top = table.rows[: HEADER_DEPTH + 1]
    for index, row in enumerate(top):
        named = [cell in known.experts or cell in known.events for cell in row]
        if any(named) and any(cell in known.terms and not name for cell, name in zip(row, named, strict=True)):
            return top[:index]
    return top


def _headed_listing(table: Table, above: list[Row], known: Vocabulary) -> Listing | None:
    for index, header in enumerate(above):
        columns = [column for column, cell in header.cells.items() if words.ANSWER.heads(cell.text)]
        columns = [column for column in columns if not questions.asks_otherwise(header[column].text)] or columns
        # "Likelihood" may also stand over a row of events, as the question of a grid.
        below = [row[column] for row in above[index + 1 : index + 2] for column in columns]
        if any(cell in known.events or cell in known.experts for cell in below):
            continue
        if len(columns) == 1 and not any(cell in known.experts or cell in known.events for cell in header):
            return _listing(table, header, table.rows[index + 1 :], columns[0], known)
    return None


def _unheaded_listing(table: Table, above: list[Row], known: Vocabulary) -> Listing | None:
    body = table.rows[len(above) :]
    asides = [column for row in above[-1:] for column, cell in row.cells.items() if words.ASIDE.heads(cell.text)]
    others = [column for row in above[-1:] for column, cell in row.cells.items() if questions.asks_otherwise(cell.text)]
    answers = find_keys(known.terms, None, body, asides + others)
    if answers is None:
        return None
    return _listing(table, above[-1] if above else None, body, answers.columns[0], known)


def _listing(table: Table, header: Row | None, body: list[Row], column: int, known: Vocabulary) -> Listing | None:
    headed_expert = [place for place, cell in header.cells.items() if words.EXPERT.heads(cell.text)] if header else []
    events = find_keys(known.events, header, body, [column, *headed_expert])
    if events is None:
        return None
    answered = [row for row in body if row[column]]
    experts = find_keys(known.experts, header, answered or body, [column, *events.columns])
    if experts is None and headed_expert:
        experts = Keys(known.experts, headed_expert)
    if experts:
        return Listing(header, body, experts, events, column)
    titles = [cell.text for row in table.rows[: len(table.rows) - len(body)] for cell in row]
    owners = set().union(*map(known.experts.candidates, [table.name, *titles]))
    return Listing(header, body, min(owners), events, column) if len(owners) == 1 else None


def _grid(table: Table, above: list[Row], across: Names, down: Names, terms: Terms) -> Grid | None:
    def has_answers(row: Row) -> bool:
        # Initials such as H and M can make a row of answers look like a header.
        return any(cell in down and cell not in across for cell in row) and any(cell in terms for cell in row)

    def breadth(index: int) -> tuple[int, int]:
        return len({min(across.candidates(cell.text)) for cell in above[index] if cell in across}), index

    above = list(takewhile(lambda row: not has_answers(row), above))
    index = max(range(len(above)), key=breadth, default=None)
    if index is None:
        return None
    header, body = above[index], table.rows[index + 1 :]
    columns = [column for column, cell in header.cells.items() if cell in across and not _is_aside(cell.text, across)]
    keys = find_keys(down, header, body, columns) if columns else None
    return Grid(header, body, across, columns, keys) if keys else None


def _is_aside(heading: str, names: Names) -> bool:
    """Such as "X1 - reason", unless the word is part of that event's own name."""
    return words.ASIDE.occur_in(heading) and not any(
        words.ASIDE.occur_in(name) and words.bare(name) in words.bare(heading) for name in names.written
    )


def _likelier(by_expert: Grid, by_event: Grid) -> Grid:
    """Both fit where experts and events share ids, such as 1, 2, 3."""

    def corner(grid: Grid) -> str:
        return grid.header[grid.down.columns[0]].text

    if words.EVENT.heads(corner(by_expert)):
        return by_expert
    if words.EXPERT.heads(corner(by_event)):
        return by_event
    if by_expert.header != by_event.header:
        # The upper one is a title that happens to hold a name.
        return max(by_expert, by_event, key=lambda grid: grid.header.first.row)
    message = _("Experts and events have the same ids. Write “Event” or “Expert” here, to say which this column lists.")
    raise by_expert.header[by_expert.down.columns[0]].refusal("ambiguous_layout", message)
