"""A study from the files that someone hands over, whatever their names end in."""

from collections.abc import Callable, Sequence

from analysis.exchange.open_psa import SeveralTops, looks_like_xml, read_open_psa
from riskstudy.document.schema import Document
from riskstudy.document.study_file import document_from_data, parse_study
from riskstudy.problems import Problem, refusal, refuse_if_any
from riskstudy.reading.tables.kinds import is_workbook
from riskstudy.translation import gettext as _

__all__ = ["SeveralTops", "read_files"]


def read_files(
    files: Sequence[tuple[str, bytes]],
    top: str | None = None,
    *,
    finished: bool = False,
    note: Callable[[str], None] = lambda text: None,
) -> Document:
    """The study in a study file, a workbook or the files of one Open-PSA model, each given as its name and content.

    `top` chooses the top gate. With `finished`, what an analysis would refuse is told in the same pass. `note` hears
    of what a workbook holds beside the study, and of what an Open-PSA model could mean another way.
    """
    if not files:
        raise refusal("not_a_study", _("No file was given."))
    if len(files) == 1 and is_workbook(files[0][1]):
        from analysis.exchange.workbook import read_workbook  # Slow to load, and most files are not one.

        return read_workbook(files[0][1], top, finished=finished, note=note)
    if len(files) == 1 and not looks_like_xml(files[0][1]):
        if top is None:
            return parse_study(files[0][1], finished=finished)
        return document_from_data(parse_study(files[0][1]).to_data() | {"top": top}, finished=finished)
    message = _("Only the files of an Open-PSA model can be read together, and this is not one.")
    refuse_if_any(Problem("not_a_study", name, message) for name, content in files if not looks_like_xml(content))
    return read_open_psa(files, top, finished=finished, note=note)
