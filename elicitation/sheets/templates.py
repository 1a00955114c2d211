"""Workbooks to fill in and bring back."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from elicitation.fuzzy import rubrics
from elicitation.fuzzy.scales import term_name
from elicitation.sheets import expert_words, records, words
from riskstudy.document.schema import Event, Scale
from riskstudy.document.schema.panel import Rubric
from riskstudy.reading.text_matching import match_key
from riskstudy.translation import RIGHT_TO_LEFT, current_language

_ROWS_FOR_EXPERTS = 200


@dataclass(frozen=True)
class _Column:
    heading: str
    width: int
    values: Sequence[str] = ()
    choices: Sequence[str] = ()
    caption: str = ""
    """Stands above the heading."""


def answers_template(*, experts: Mapping[str, str], events: Sequence[Event], scale: Scale) -> bytes:
    """Events down and experts across. `experts` is code → name."""
    choices = [term_name(term) for term in scale.terms]
    if len(set(map(match_key, choices))) < len(choices):
        choices = [term.id for term in scale.terms]
    choices.append(words.CANNOT_JUDGE.label)
    columns = [_Column(code, 20, choices=choices, caption=name) for code, name in experts.items()]
    return _workbook([*_event_columns(events), *columns], rows=len(events), fixed_columns=2)


def probabilities_template(events: Sequence[Event]) -> bytes:
    columns = [*_event_columns(events), _Column(words.PROBABILITY.label, 16), _Column(words.SOURCE.label, 40)]
    return _workbook(columns, rows=len(events), fixed_columns=2)


def records_template(events: Sequence[Event]) -> bytes:
    headings = (records.PERIOD, records.FAILURES, records.DEMANDS, records.HOURS)
    columns = [*_event_columns(events), *(_Column(phrases.label, 14) for phrases in headings)]
    return _workbook(columns, rows=len(events), fixed_columns=2)


def experts_template(rubric: Rubric) -> bytes:
    choices = {key: [rubrics.level_name(key, level.id) for level in getattr(rubric, key)] for key in rubrics.LEVELS}
    choices["language"] = [phrases.label for phrases in expert_words.LANGUAGES.values()]
    columns = [
        _Column(phrases.label, 30 if key in ("name", "email") else 20, choices=choices.get(key, ()))
        for key, phrases in expert_words.HEADINGS.items()
    ]
    return _workbook(columns, rows=_ROWS_FOR_EXPERTS, fixed_columns=0)


def _event_columns(events: Sequence[Event]) -> list[_Column]:
    return [
        _Column(words.EVENT.label, 12, [event.id for event in events]),
        _Column(words.DESCRIPTION.label, 50, [event.label for event in events]),
    ]


def _workbook(columns: Sequence[_Column], *, rows: int, fixed_columns: int) -> bytes:
    import xlsxwriter
    from xlsxwriter.utility import xl_range_abs

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet, lists = book.add_worksheet("RiskStudy"), book.add_worksheet("Lists")
        lists.hide()
        if current_language() in RIGHT_TO_LEFT:
            sheet.right_to_left()
        # In a text cell Excel leaves 1/100 alone, instead of making it a date.
        text = book.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
        heading = book.add_format({"num_format": "@", "bold": True, "bg_color": "#E7F0F6", "bottom": 1})
        header_row = int(any(column.caption for column in columns))
        sheet.freeze_panes(header_row + 1, fixed_columns)
        for place, column in enumerate(columns):
            sheet.set_column(place, place, column.width, text)
            if column.caption:
                sheet.write_string(0, place, column.caption, text)
            sheet.write_string(header_row, place, column.heading, heading)
            for row, value in enumerate(column.values, start=header_row + 1):
                sheet.write_string(row, place, value, text)
            for row, choice in enumerate(column.choices):
                lists.write_string(row, place, choice)
            if column.choices and rows:
                source = "=Lists!" + xl_range_abs(0, place, len(column.choices) - 1, place)
                rule = {"validate": "list", "source": source, "error_type": "warning"}
                sheet.data_validation(header_row + 1, place, header_row + rows, place, rule)
    return output.getvalue()
