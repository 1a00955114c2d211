"""An outline as a Word document, with styles, fields and real tables, so that it can be edited."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from docx.document import Document
from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt, RGBColor
from docx.table import Table as WordTable
from docx.table import _Cell as WordCell
from docx.text.paragraph import Paragraph as WordParagraph
from docx.text.run import Run

from analysis.exhibits.table import Cell, Table
from analysis.reports.making import Progress
from analysis.reports.outline import Facts, Figure, Formula, Heading, Numbered, Outline, Paragraph, Points
from analysis.reports.writers import paper, text, word_xml
from analysis.reports.writers.paper import Placed, Sheet
from analysis.reports.writers.pictures import png_of
from analysis.reports.writers.word_styles import ACCENT, MUTED, RULE, TINT, styled_document
from analysis.reports.writers.word_xml import add_field, add_text, element, put
from riskstudy.translation import current_language
from riskstudy.translation import gettext as _

_DOTS_PER_INCH = 220
_TITLE_LENGTH = 255
_DRAWING = 0.55
_STYLES = {"body": "Normal", "lead": "Lead", "note": "Note", "caution": "Caution"}


def write(outline: Outline, progress: Progress) -> bytes:
    placed = paper.placed(outline, lambda done: progress(_DRAWING * done))
    writer = _Writer(styled_document())
    writer.front(outline, [each.item for each in placed])
    for done, each in enumerate(placed):
        progress(_DRAWING + (1 - _DRAWING) * done / len(placed))
        writer.add(each)
    file = io.BytesIO()
    writer.document.save(file)
    return file.getvalue()


def _anchor(item: Numbered) -> str:
    return "_Toc" + "".join(f"{int(part):03}" for part in item.number.split("."))


def _colour(runs: Sequence[Run], colour: str, *, bold: bool = False) -> None:
    for run in runs:
        run.font.color.rgb = RGBColor.from_string(colour.upper())
        if bold:
            run.font.bold = run.font.cs_bold = True


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.sheet = document, paper.UPRIGHT
        # python-docx looks a style up anew for each paragraph, which would be most of the work.
        self.style_ids = {style.name: style.style_id for style in document.styles}
        self.bookmarks = 0
        self._set_sheet(paper.UPRIGHT)

    def paragraph(self, style: str) -> WordParagraph:
        paragraph = self.document.add_paragraph()
        paragraph._p.style = self.style_ids[style]
        return paragraph

    def prose(self, words: str, style: str) -> WordParagraph:
        paragraph, right_to_left = self.paragraph(style), text.is_right_to_left(words)
        word_xml.set_direction(paragraph, right_to_left)
        add_text(paragraph, words, within_right_to_left=right_to_left)
        return paragraph

    def front(self, outline: Outline, items: Sequence[Numbered]) -> None:
        about = self.document.core_properties
        about.title, about.language = text.without_isolates(outline.title)[:_TITLE_LENGTH], current_language()
        about.author = about.comments = ""
        about.created = about.modified = datetime.now(UTC)
        footer = self.document.sections[0].footer.paragraphs[0]
        add_field(footer, "PAGE", "1")
        add_text(footer, ("\u200f" if text.page_is_right_to_left() else "") + "  ·  " + outline.footer)
        self.document.sections[0].different_first_page_header_footer = True
        add_text(self.paragraph("Subtitle"), outline.subtitle)
        add_text(self.paragraph("Title"), outline.title)
        for block in outline.cover:
            self.add(Placed(Numbered(block)))
        self._contents([item for item in items if isinstance(item.block, Heading) and item.block.level <= 2])

    def _contents(self, headings: Sequence[Numbered]) -> None:
        add_text(self.paragraph("TOC Heading"), _("Table of contents"))
        for item in headings:
            assert isinstance(item.block, Heading)
            entry = self.paragraph(f"toc {item.block.level}")
            if item is headings[0]:
                word_xml.open_field(entry, r'TOC \o "1-2" \h \z')
            add_text(entry, f"\u2066{item.number}\u2069 ", within_right_to_left=False)
            if text.page_is_right_to_left():
                add_text(entry, "\u200f")
            add_text(entry, item.block.title)
            entry.add_run("\t")
            add_field(entry, rf"PAGEREF {_anchor(item)} \h")
        word_xml.field_mark(entry, "end")

    def _set_sheet(self, sheet: Sheet) -> None:
        section, self.sheet = self.document.sections[-1], sheet
        section.orientation = WD_ORIENT.LANDSCAPE if sheet.width > sheet.height else WD_ORIENT.PORTRAIT
        section.page_width, section.page_height = Pt(sheet.width), Pt(sheet.height)
        section.left_margin = section.right_margin = Pt(sheet.side_margin)
        section.top_margin = section.bottom_margin = Pt(sheet.end_margin)
        section.footer_distance = section.header_distance = Pt(sheet.end_margin / 2)

    def _turn_to(self, sheet: Sheet) -> None:
        self.document.add_section().different_first_page_header_footer = False
        # The section's end takes a paragraph, which after a full page would make an empty one.
        ending = self.document.paragraphs[-1].paragraph_format
        ending.line_spacing, ending.space_after = 0.06, Pt(0)
        self._set_sheet(sheet)

    def add(self, placed: Placed) -> None:
        if is_turned := placed.sheet != self.sheet:
            self._turn_to(placed.sheet)
        match block := placed.item.block:
            case Heading():
                heading = self.paragraph(f"Heading {block.level}")
                heading.paragraph_format.page_break_before = (block.on_new_page and not is_turned) or None
                add_text(heading, block.title)
                self.bookmarks += 1
                word_xml.bookmark(heading, _anchor(placed.item), self.bookmarks)
            case Paragraph():
                self.prose(block.text, _STYLES[block.style]).paragraph_format.keep_with_next = placed.leads_on or None
            case Points():
                for item in block.items:
                    self.prose(item, "List Bullet")
            case Facts():
                self._facts(block)
            case Formula():
                self._formula(block, placed.item.number)
            case Figure():
                self._figure(placed, block)
            case Table():
                self._table(placed, block)

    def _formula(self, formula: Formula, number: str) -> None:
        paragraph = self.paragraph("Formula")
        for span in text.formula_spans(f"\t{formula.notation}\t("):
            word_xml.shift(paragraph.add_run(span.text), span)
        add_field(paragraph, r"SEQ Equation \* ARABIC", number)
        paragraph.add_run(")")

    def _caption(self, item: Numbered, block: Table | Figure) -> WordParagraph:
        caption = self.paragraph("Caption")
        before, _number, after = text.without_isolates(item.label).partition(item.number)
        add_text(caption, before)
        add_field(caption, rf"SEQ {'Table' if isinstance(block, Table) else 'Figure'} \* ARABIC", item.number)
        caption.add_run(f"{after}. ").font.rtl = text.page_is_right_to_left() or None
        _colour(caption.runs, ACCENT, bold=True)
        add_text(caption, block.title)
        return caption

    def _figure(self, placed: Placed, figure: Figure) -> None:
        png = io.BytesIO(png_of(placed.svg, _DOTS_PER_INCH, placed.widths[0]))
        picture = self.paragraph("Picture").add_run().add_picture(png, width=Pt(placed.widths[0]))
        picture._inline.docPr.set("descr", text.without_isolates(figure.title))
        caption = self._caption(placed.item, figure)
        caption.alignment, caption.paragraph_format.space_before = WD_ALIGN_PARAGRAPH.CENTER, Pt(2)
        if figure.remark:
            caption.paragraph_format.keep_with_next = True
            self.prose(figure.remark, "Note").alignment = WD_ALIGN_PARAGRAPH.CENTER

    def _grid(self, rows: int, widths: Sequence[float]) -> WordTable:
        grid = self.document.add_table(rows, len(widths))
        grid.autofit = False
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = Pt(width)
        padding = {"top": 2, "left": paper.CELL_PADDING, "bottom": 2, "right": paper.CELL_PADDING}
        put(
            grid._tbl.tblPr,
            element("bidiVisual", val=int(text.page_is_right_to_left())),
            element("tblW", w=round(20 * sum(widths)), type="dxa"),
            element("tblBorders", *(element(side, val="single", sz=4, color=RULE) for side in ("bottom", "insideH"))),
            element("tblCellMar", *(element(side, w=20 * size, type="dxa") for side, size in padding.items())),
        )
        return grid

    def _cell(self, grid: WordTable, cell: Any, width: float, style: str = "Table Text") -> WordParagraph:
        cell.width = Pt(width)
        paragraph = WordCell(cell, grid).paragraphs[0]
        paragraph._p.style = self.style_ids[style]
        return paragraph

    def _facts(self, facts: Facts) -> None:
        widths = [share * self.sheet.room[0] for share in (0.3, 0.7)]
        grid = self._grid(len(facts.rows), widths)
        for row, (name, value) in zip(grid._tbl.tr_lst, facts.rows, strict=True):
            _colour(add_text(self._cell(grid, row.tc_lst[0], widths[0]), name), MUTED)
            add_text(self._cell(grid, row.tc_lst[1], widths[1]), value)
        self.paragraph("Table Text")

    def _table(self, placed: Placed, table: Table) -> None:
        self._caption(placed.item, table).paragraph_format.keep_with_next = True
        rows = [[Cell(column.title, column.detail) for column in table.columns], *table.rows]
        # Word and LibreOffice disagree on which side a narrow right-to-left table stands.
        stretch = self.sheet.room[0] / sum(placed.widths) if text.page_is_right_to_left() else 1
        widths = [stretch * width for width in placed.widths]
        grid, marks = self._grid(len(rows), widths), table.marks
        columns = list(zip(table.columns, widths, paper.indents(table), strict=True))
        kept_together, may_split = len(rows) - 1 if paper.is_short(table) else 2, paper.has_long_text(table)
        for at, (row, cells) in enumerate(zip(grid._tbl.tr_lst, rows, strict=True)):
            put(
                row.get_or_add_trPr(),
                *([] if may_split else [element("cantSplit")]),
                *([] if at else [element("tblHeader")]),
            )
            for place, cell, (column, width, indent) in zip(row.tc_lst, cells, columns, strict=True):
                paragraph = self._cell(grid, place, width, "Table Text" if at else "Table Heading")
                if not at:
                    put(place.tcPr, element("shd", val="clear", fill=TINT), element("vAlign", val="bottom"))
                if column.is_number:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT  # Word reads this as the line's end
                if indent:
                    paragraph.paragraph_format.left_indent = Pt(indent)
                if at < kept_together:
                    paragraph.paragraph_format.keep_with_next = True
                _fill(paragraph, cell, marks, placed.letter_size)
        for note in paper.notes_under(table):
            self.prose(note.text, "Note")
        self.paragraph("Table Text")


def _fill(paragraph: WordParagraph, cell: Cell, marks: dict[str, str], letter_size: float) -> None:
    runs = add_text(paragraph, cell.text)
    if cell.verdict:
        _colour(runs, paper.TONES[cell.verdict], bold=True)
    if cell.notes:
        letters = ",".join(marks[note] for note in cell.notes)
        for run in add_text(paragraph, f"\u00a0({letters})"):
            run.font.superscript = True
    if cell.detail:
        paragraph.add_run().add_break()
        _colour(add_text(paragraph, cell.detail), MUTED)
    if letter_size < paper.TABLE_SIZE:
        for run in paragraph.runs:
            put(run._r.get_or_add_rPr(), *(element(tag, val=int(2 * letter_size)) for tag in ("sz", "szCs")))
