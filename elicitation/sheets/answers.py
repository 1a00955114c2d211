"""Read experts' answers from a table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from elicitation.sheets import questions, words
from elicitation.sheets.answer_layouts import Grid, Listing, Vocabulary, find_layout
from elicitation.sheets.findings import HEADER_DEPTH, Findings, few
from elicitation.sheets.keys import Keys
from elicitation.sheets.names import Names, Terms, event_names, expert_names
from riskstudy.document.schema import Event, Scale
from riskstudy.problems import InputError, Problem, refusal
from riskstudy.reading.tables import Cell, Row, Table, read_tables
from riskstudy.translation import gettext as _

Objection = Callable[[str, str], str | None]
"""Given an expert's and an event's id: why that answer cannot be taken, if it cannot."""


@dataclass(frozen=True)
class AnswerSheet:
    answers: dict[str, dict[str, str | None]]
    """Expert id → event id → term id, or None for “I can't judge this”. Empty cells are left out."""
    notes: list[str]


def read_answers(
    content: bytes | str,
    *,
    experts: Mapping[str, Sequence[str]],
    events: Sequence[Event],
    scale: Scale,
    objection: Objection,
) -> AnswerSheet:
    """The answers in a table, or an InputError with all its problems. `experts` gives each id's other names."""
    known = Vocabulary(expert_names(experts), event_names(events), Terms(scale))
    expected = [*known.terms.written, *known.experts.written, *words.EVENT.written, *known.events.written]
    reader = _Reader(known, objection)
    if not reader.findings.read_each(read_tables(content, expected=expected), reader.read):
        message = _(
            "No table of answers was found. It needs the experts (%(experts)s) along one side and the events "
            "(%(events)s) along the other, or three columns headed Expert, Event and Answer."
        )
        message %= {"experts": few(known.experts.ids, 3), "events": few(known.events.ids, 3)}
        raise InputError([Problem("no_table", "", message), *map(_not_likelihood, reader.other_questions[:1])])
    notes = reader.findings.conclude()
    if reader.other_questions and not reader.answers:
        raise InputError([_not_likelihood(reader.other_questions[0])])
    if not reader.answers:
        raise refusal("empty_table", _("The table holds no answers."))
    return AnswerSheet(reader.answers, notes)


def _not_likelihood(cell: Cell) -> Problem:
    message = _(
        "“%(text)s” does not ask how likely an event is, so its answers cannot become probabilities. If they are "
        "likelihoods, write Likelihood in place of the question."
    )
    return Problem("other_quantity", cell.place, message % {"text": cell.quoted})


class _Reader:
    def __init__(self, known: Vocabulary, objection: Objection) -> None:
        self.findings = Findings()
        self.answers: dict[str, dict[str, str | None]] = {}
        self.other_questions: list[Cell] = []
        """The cells which say that answers are about something else than likelihood. Those were not read."""
        self._known = known
        self._objection = objection
        self._sources: dict[tuple[str, str], Cell] = {}

    def read(self, table: Table) -> bool:
        layout = find_layout(table, self._known)
        if isinstance(layout, Grid):
            self._read_grid(layout, table)
        elif layout:
            self._read_listing(layout, table)
        else:
            headings = (cell for row in table.rows[:HEADER_DEPTH] if len(row.cells) > 1 for cell in row)
            asking = (cell for cell in headings if not self._known.events.is_whole(cell.text))
            self.other_questions += [cell for cell in asking if questions.asks_otherwise(cell.text)]
        return layout is not None

    def _pass_over(self, question: Cell) -> None:
        self.other_questions.append(question)
        message = _("“%(text)s” does not ask how likely an event is, so its answers were not read.")
        self.findings.note(question, message % {"text": question.quoted})

    def _asking_otherwise(self, cells: list[Cell], names: Names) -> set[str]:
        return questions.other_questions(cells, names, of_events=names is self._known.events)

    def _on_likelihood(self, rows: list[Row], keys: list[Keys], answers: list[int]) -> list[Row]:
        """Without the rows which say, beside a name or in a column of its own, that they ask something else."""
        others = questions.other_rows(rows, {*answers, *(column for each in keys for column in each.columns)})
        for each in keys:
            cells = [each.cell(row) for row in rows]
            texts = self._asking_otherwise(cells, each.names)
            others |= {index: cell for index, cell in enumerate(cells) if cell.text in texts}
        for index in sorted(others):
            self._pass_over(others[index])
        return [row for index, row in enumerate(rows) if index not in others]

    def _refuse_other_section(self, body: list[Row], answered: list[Row]) -> None:
        """Not passed over, since "Detection" may also head a group of events, and nothing says where it ends."""
        if caption := questions.other_section(body, answered):
            raise InputError([_not_likelihood(caption)])

    def _read_grid(self, grid: Grid, table: Table) -> None:
        heads: dict[int, str] = {}
        others = self._asking_otherwise([grid.header[column] for column in grid.columns], grid.across)
        corner = Row({1: grid.header[grid.down.columns[0]]})
        above = [*table.rows[: len(table.rows) - len(grid.body) - 1], corner]
        for column in grid.columns:
            heading = grid.header[column]
            question = heading if heading.text in others else None
            if question := question or questions.other_caption(above, heading.text, column, table.name):
                self._pass_over(question)
                continue
            with self.findings.collecting():
                heads[column] = grid.across.identify(heading)
        rows: list[Row] = []
        for row in grid.body:
            with self.findings.collecting():
                if not _repeats_header(row, grid, below_answers=bool(rows)) and self._has_answers(row, grid.down):
                    rows.append(row)
        self._refuse_other_section(grid.body, rows)
        rows = self._on_likelihood(rows, [grid.down], grid.columns) if heads else []
        for row in rows:
            side = self._identify(grid.down, row)
            for column, cell in row.cells.items():
                if column in heads and grid.across is self._known.experts:
                    self._take(heads[column], side, cell)
                elif column in heads:
                    self._take(side, heads[column], cell)
        for heading, stray in self._other_columns(grid.header, rows, {*grid.columns, *grid.down.columns}, grid.across):
            with self.findings.collecting():
                if heading:
                    grid.across.identify(heading)
                raise stray.refusal("stray_cell", _("“%(text)s” has no heading above it.") % {"text": stray.quoted})

    def _read_listing(self, listing: Listing, table: Table) -> None:
        heading = listing.header[listing.column] if listing.header else Cell(0, listing.column)
        above = table.rows[: len(table.rows) - len(listing.body)]
        question = heading if questions.asks_otherwise(heading.text) else None
        if question := question or questions.other_caption(above[:-1], heading.text, listing.column, table.name):
            self._pass_over(question)
            return
        rows = [row for row in listing.body if self._has_answers(row, listing.events, listing.column)]
        self._refuse_other_section(listing.body, rows)
        experts = listing.experts
        if isinstance(experts, str):
            self._refuse_second_owner(listing, experts)
        keys = [listing.events] if isinstance(experts, str) else [listing.events, experts]
        rows = self._on_likelihood(rows, keys, [listing.column])
        for row in rows:
            if row[listing.column]:
                expert = experts if isinstance(experts, str) else self._identify(experts, row)
                self._take(expert, self._identify(listing.events, row), row[listing.column])
        used = {listing.column, *listing.events.columns, *([] if isinstance(experts, str) else experts.columns)}
        for _heading, stray in self._other_columns(listing.header, rows, used):
            message = _("“%(text)s” stands outside the column of answers.") % {"text": stray.quoted}
            self.findings.add(stray.refusal("stray_cell", message))

    def _refuse_second_owner(self, listing: Listing, owner: str) -> None:
        """The answers under another expert's name must not pass for the first one's."""
        message = _("The answers above are those of %(expert)s. Give each expert a sheet, or add a column Expert.")
        for row in listing.body:
            if not listing.events.recognise(row):
                for cell in row:
                    named = self._known.experts.candidates(cell.text)
                    if named - {owner} or (not named and words.EXPERT.occur_in(cell.text)):
                        raise cell.refusal("ambiguous_layout", message % {"expert": owner})

    def _is_legend(self, row: Row, keys: Keys) -> bool:
        """Such as "VL, Very low" under the table."""
        meanings = [found for cell in row if (found := self._known.terms.candidates(cell.text))]
        return keys.cell(row) in self._known.terms and len(meanings) <= 2 and meanings[0] == meanings[-1]

    def _has_answers(self, row: Row, keys: Keys, column: int | None = None) -> bool:
        """False for a remark, a heading or a total between the answers."""
        if keys.recognise(row):
            return True
        key = keys.cell(row).text
        if key not in words.SUMMARY and not self._is_legend(row, keys) and any(c in self._known.terms for c in row):
            return True
        if keys.names.looks_meant(key) and any(cell.text != key for cell in row):
            return True
        if column and any(cell in self._known.experts for cell in row):
            return True
        with self.findings.collecting():
            keys.refuse_unsplit(row)
        self.findings.skip_row(row.first)
        return False

    def _other_columns(
        self, header: Row | None, rows: list[Row], used: set[int], across: Names | None = None
    ) -> list[tuple[Cell, Cell]]:
        """The heading and first answer of each column that holds answers although it was not understood."""
        strays: dict[int, tuple[Cell, Cell]] = {}
        filled = set()
        for row in rows:
            for column in row.cells.keys() - used - strays.keys():
                filled.add(column)
                heading = header[column] if header else Cell(0, column)
                aside = words.ASIDE.occur_in(heading.text) or words.SUMMARY.heads(heading.text)
                aside = aside or questions.asks_otherwise(heading.text)
                meant = across and across.looks_meant(heading.text) and any(map(str.isalpha, row[column].text))
                if (
                    (meant or row[column] in self._known.terms)
                    and not aside
                    and not words.ROW_NUMBER.heads(heading.text)
                ):
                    strays[column] = heading, row[column]
        for column in sorted(filled - strays.keys()):
            if header and header[column]:
                self.findings.skip_column(header[column])
        return [strays[column] for column in sorted(strays)]

    def _identify(self, keys: Keys, row: Row) -> str | None:
        with self.findings.collecting():
            return keys.identify(row)
        return None

    def _take(self, expert: str | None, event: str | None, cell: Cell) -> None:
        """The word is checked even where its expert or event is unknown, so that all problems are told at once."""
        with self.findings.collecting():
            term = self._known.terms.answer(cell)
            if expert is None or event is None:
                return
            if reason := self._objection(expert, event):
                raise cell.refusal("not_asked", reason)
            earlier = self._sources.setdefault((expert, event), cell)
            if self.answers.setdefault(expert, {}).setdefault(event, term) != term:
                message = _("%(expert)s has two answers for %(event)s: “%(text)s” here and “%(other)s” (%(place)s).")
                facts = {"text": cell.quoted, "other": earlier.quoted, "place": earlier.place}
                raise cell.refusal("two_answers", message % (facts | {"expert": expert, "event": event}))


def _repeats_header(row: Row, grid: Grid, *, below_answers: bool) -> bool:
    """Names under codes, or the header again at the top of a printed page. A different header is refused."""
    if grid.down.recognise(row):
        return False
    meaning = grid.across.candidates
    differing = [c for c in grid.columns if meaning(row[c].text).isdisjoint(meaning(grid.header[c].text))]
    corner = grid.down.cell(row).text
    starts_table = below_answers and (words.EVENT.heads(corner) or words.EXPERT.heads(corner))
    for column in differing:
        if row[column] in grid.across or (starts_table and row[column]):
            message = _("This column is already headed “%(other)s”. Put a second table on a sheet of its own.")
            raise row[column].refusal("ambiguous_layout", message % {"other": grid.header[column].quoted})
    return not differing
