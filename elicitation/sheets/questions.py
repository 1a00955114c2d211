"""What a table of answers asked. Impact and confidence are rated in the same words as likelihood."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from elicitation.sheets import words
from elicitation.sheets.names import Names
from riskstudy.reading.tables import Cell, Row
from riskstudy.reading.text_matching import visible

_LIKELIHOOD = words.Phrases(
    *words.PROBABILITY.written,
    "likely, unlikely, likelihoods, probable, chances, odds, often, frequent, frequently, frequency, occurrence",
    "possibility, محتمل, شانس, تواتر, فراوانی, امکان",
)
_OTHER = words.Phrases(
    "impact, impacts, consequence, consequences, severity, severe, serious, seriousness, bad, criticality",
    "confidence, confident, sure, certainty, uncertainty, familiar, familiarity, expertise",
    "detection, detect, detected, detecting, detectability, detectable",
    "پیامد, پیامدها, پیامدهای, عواقب, تاثیر, شدت, شدید, وخامت, اطمینان, مطمئن, مطمئنید, مطمئنی, قطعیت, آشنایی",
    "کشف, تشخیص, آشکارسازی",
)
# These also occur in questions on likelihood, as in "How likely is each risk?".
_OTHER_IF_ALONE = words.Phrases(
    "effect, effects, damage, harm, loss, cost, costs, importance, important, priority, urgency, certain, knowledge",
    "vulnerability, exposure, effectiveness, اثر, اثرات, خسارت, هزینه, اهمیت, اولویت",
)
# Risk is rated in these words too. A title that is just "Risk", or speaks of a risk assessment, asks nothing.
_RISK_RATING = words.Phrases("risk level, risk rating, risk score, risk rank, level of risk, سطح ریسک, میزان ریسک")
_RISK = words.Phrases(*_RISK_RATING.written, "risk, ریسک")
_FILLER = words.Phrases(
    *words.EVENT.written,
    *words.ANSWER.written,
    *words.EXPERT.written,
    "a, an, the, of, for, on, in, to, if, is, are, it, be, would, do, you, your, how, what, each, every, these, this",
    "following, below, please, rate, ratings, assess, assessment, estimate, judge, choose, select, give, level, score",
    "scores, grid, table, matrix, q, item, items, row, questions, untitled, potential, expected, causes, responses",
    "لطفا, هر, یک, از, را, به, در, زیر, این, شما, خود, چقدر, چه, است, هستید, کنید, ارزیابی, انتخاب, میزان, سطح, جدول",
    "امتیاز, پاسخها, های, رویدادهای",
)
_BOTH = re.compile(r"\b(and|vs|x|و)\b|[&/×+,،–-]", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"(.*)\[([^\[\]]+)\]", re.DOTALL)


def _words(text: str) -> list[str]:
    return [words.bare(word) for word in re.findall(r"[^\W_]+", re.sub("[\u064b-\u065f]", "", visible(text)))]


def _telling(found: Iterable[str]) -> tuple[str, ...]:
    return tuple(word for word in found if word.isalpha() and (word in _LIKELIHOOD or word not in _FILLER))


def _is_other(telling: Sequence[str]) -> bool:
    if any(word in _OTHER for word in telling):
        return True
    return any(word in _OTHER_IF_ALONE for word in telling) and not _is_likelihood(telling)


def _is_likelihood(telling: Sequence[str]) -> bool:
    return any(word in _LIKELIHOOD for word in telling)


def _only_names_quantity(telling: Sequence[str]) -> bool:
    return bool(telling) and all(word in _OTHER or word in _OTHER_IF_ALONE or word in _LIKELIHOOD for word in telling)


def asks_otherwise(heading: str) -> bool:
    """Whether the heading of a column of answers speaks of something else than likelihood."""
    return _RISK.heads(heading) or _is_other(_telling(_words(heading)))


def _is_other_caption(text: str) -> bool:
    telling, is_question = _telling(_words(text)), text.endswith(("?", "؟"))
    # A title such as "Consequence analysis of the depot" asks nothing.
    plain = _telling(_words(_BOTH.sub(" ", re.sub(r"\(.*?\)", "", text))))
    if _is_other(telling) and (is_question or _only_names_quantity(plain)):
        # "Likelihood and impact" is a title over both, and "Likelihood of detection" is not.
        return is_question or not (_is_likelihood(telling) and _BOTH.search(text))
    return _RISK_RATING.heads(text)


def other_caption(above: Sequence[Row], heading: str, column: int, sheet: str) -> Cell | None:
    """The nearest title, upper heading or sheet name that says what was asked, if that is not likelihood."""
    if _is_likelihood(_words(heading)):
        return None
    nearest = [[cell for place, cell in row.cells.items() if place <= column][-1:] for row in reversed(above)]
    for cell in (*(cell for found in nearest for cell in found), Cell(1, 1, sheet, sheet)):
        if _is_other_caption(cell.text):
            return cell
        if _is_likelihood(_words(cell.text)):
            break
    return None


def other_section(body: Sequence[Row], answered: Sequence[Row]) -> Cell | None:
    """A caption between the rows of answers, by which those below it are about something else than likelihood."""
    listed = {row.first.row for row in answered}
    last = max(listed, default=0)
    between = (row for row in body if row.first.row < last and row.first.row not in listed)
    captions = (row.first for row in between if len({cell.text for cell in row}) == 1)
    return next((cell for cell in captions if _is_other_caption(cell.text)), None)


def other_rows(rows: Sequence[Row], used: set[int]) -> dict[int, Cell]:
    """Where a column says what each row asked: the cells that name something else, by the row's index."""
    found: dict[int, Cell] = {}
    for column in {column for row in rows for column in row.cells} - used:
        said = {text: _telling(_words(text)) for text in {row[column].text for row in rows} if text}
        asked = {
            text
            for text, telling in said.items()
            if _only_names_quantity(telling) or text.endswith(("?", "؟")) or text.casefold().startswith("how ")
        }
        says_what_was_asked = asked == said.keys() or any(_is_likelihood(said[text]) for text in asked)
        if says_what_was_asked and all(row[column] for row in rows):
            others = {text for text in said if asks_otherwise(text)}
            found |= {index: row[column] for index, row in enumerate(rows) if row[column].text in others}
    return found


def other_questions(cells: Iterable[Cell], names: Names, *, of_events: bool) -> set[str]:
    """The texts that name an event or an expert, and beside it ask for something else than likelihood.

    Words beside an event's id may be its description. They are a question if they stand before the event in a form's
    grid, or if they recur. A question must be known to mean likelihood, since there is no end to the others.
    """
    beside: dict[str, tuple[str, ...]] = {}
    in_grid = set()
    asked_of: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for text in {cell.text for cell in cells}:
        if len(found := names.candidates(text)) == 1:
            id_ = min(found)
            bracketed = _IN_BRACKETS.fullmatch(visible(text))
            if bracketed and names.candidates(bracketed[2]) and not names.is_whole(text):
                in_grid |= set() if names.has_id(bracketed[2]) else {text}
                rest = _words(bracketed[1])
            else:
                rest = [] if names.is_whole(text) else _words(text)
            for name in names.names_of(id_):
                rest = _without(rest, words.bare(name))
            beside[text] = _telling(rest)
            asked_of[beside[text]].add(id_)
    everything = set().union(*asked_of.values())
    several = sum(map(len, asked_of.values())) > len(everything)
    others = set()
    for text, telling in beside.items():
        recurs = len(asked_of[telling]) > 1 and (several or asked_of[telling] == everything)
        if text in in_grid or recurs or _only_names_quantity(telling) or "?" in text or "؟" in text:
            is_unknown = of_events and telling and not _is_likelihood(telling) and (text in in_grid or recurs)
            if is_unknown or _is_other(telling):
                others.add(text)
    return others


def _without(found: list[str], name: str) -> list[str]:
    """Less the last run of words that spells the name, which may be "Vehicle impact"."""
    for start in reversed(range(len(found))):
        spelt = ""
        for end in range(start, len(found)):
            spelt += found[end]
            if spelt == name:
                return found[:start] + found[end + 1 :]
            if not name.startswith(spelt):
                break
    return found
