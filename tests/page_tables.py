"""The result tables of a page, read from its HTML as a person would read them."""

import re
from dataclasses import dataclass
from urllib.parse import urljoin

from lxml import html


def _words(text):
    return " ".join(re.sub("[\u2066-\u2069\u200f]", "", text).split())


def _own_words(cell):
    """Without its id, tags, marks and second line. A list of events is joined as a sentence would join it."""
    aside = "tag", "node-id", "detail", "warning-mark", "small"
    for part in cell.xpath(".//*[@class]"):
        if set(part.classes) & set(aside) and "verdict" not in part.classes:
            part.drop_tree()
    return "; ".join(_words(part.text_content()) for part in cell.xpath(".//li") or [cell])


@dataclass
class ShownTable:
    title: str
    headings: list[str]
    rows: list[list[str]]
    csv: str | None
    next_page: str | None


def tables_on(client, address):
    response = client.get(address)
    assert response.status_code == 200, address
    return [_shown(table, address) for table in html.fromstring(response.text).find_class("exhibit")]


def _shown(table, address):
    below = []
    for element in table.getparent().itersiblings():
        if element.find(".//table") is not None:
            break
        below += element.iter("a")
    links = {link.text: urljoin(address, link.get("href")) for link in reversed(below)}
    headings = [_own_words(cell) for cell in table.xpath("thead/tr/th")]
    rows = [[_own_words(cell) for cell in row][: len(headings)] for row in table.xpath("tbody/tr")]
    return ShownTable(table.get("aria-label"), headings, rows, links.get("CSV"), links.get("Next"))


def rows_of_all_pages(client, table):
    rows = list(table.rows)
    while table.next_page:
        table = next(each for each in tables_on(client, table.next_page) if each.title == table.title)
        rows += table.rows
    return rows


def number_in(text):
    """A figure as it is shown, and half of its last digit's worth. None for any other text."""
    found = re.fullmatch(r"(−?[\d,]+(?:\.(\d+))?)(?: × 10(−?\d+))?( %)?", text)
    if found is None:
        return None
    digits, decimals, power, percent = (part.replace("−", "-") for part in found.groups(""))
    scale = 10.0 ** (int(power or 0) - (2 if percent else 0))
    whole = digits.replace(",", "")
    # Three significant digits make 12,300 of 12,345.
    last = -len(decimals) if decimals else max(0, len(whole.lstrip("-")) - 3)
    return float(whole) * scale, 0.5 * 10.0**last * scale
