import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from riskstudy.command.analyze import study_in
from riskstudy.command.options import Commands, add_study_files, refuse_to_replace_input, with_examples
from riskstudy.command.progress import Progress, progress_bar
from riskstudy.problems import refusal
from riskstudy.translation import using
from riskstudy.whole_file import written_whole

if TYPE_CHECKING:
    from riskstudy.document.schema import Document

_ENDINGS = ".json (study file), .xlsx (workbook), .xml (Open-PSA), .xdsl (GeNIe), .svg or .png (diagram)"
_PICTURES = ("svg", "png")


def add_to(commands: Commands) -> None:
    examples = with_examples(
        "convert tank.study.json -o tank.xlsx --language fa",
        "convert tank.xlsx -o shared.json --without-personal-data",
        "convert tank.study.json -o tank.xml",
        "convert tree.xml data.xml -o plant.json",
        "convert tank.study.json -o tree.svg --probabilities",
    )
    parser = commands.add_parser("convert", help="write a study in another format", **examples)
    add_study_files(parser)
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help=_ENDINGS)
    parser.add_argument("--language", choices=["en", "fa"], default="en", help="of headings and notes (default: en)")
    parser.add_argument(
        "--without-personal-data", action="store_true", help="keep only the experts' codes, scores and answers"
    )
    pictures = parser.add_argument_group("pictures (.svg and .png)")
    which = pictures.add_mutually_exclusive_group()
    which.add_argument(
        "--diagram", choices=["fault-tree", "bow-tie"], help="default: the bow-tie, if the study has event trees"
    )
    which.add_argument("--event-tree", metavar="ID", help="draw this event tree alone")
    pictures.add_argument("--probabilities", action="store_true", help="analyse the study, and write its figures in")
    parser.set_defaults(run=run)


def _picture(document: "Document", ending: str, arguments: argparse.Namespace, progress: Progress) -> bytes:
    from riskstudy.diagrams.bow_tie import bow_tie_file
    from riskstudy.diagrams.cards import NO_FIGURES
    from riskstudy.diagrams.files import tree_file

    figures = NO_FIGURES
    if arguments.probabilities:
        from analysis.exhibits.outcome_rankings import figures_in
        from riskstudy.library import analyze

        figures = figures_in(analyze(document, progress=progress))
        progress("writing", 0)
    usual = "bow-tie" if document.event_trees else "fault-tree"
    if arguments.event_tree is None and (arguments.diagram or usual) == "fault-tree":
        return tree_file(document, ending, probabilities=figures.nodes, importance=figures.importance)
    return bow_tie_file(document, ending, arguments.event_tree, figures)


def run(arguments: argparse.Namespace) -> None:
    from analysis.exchange.formats import FORMATS, export
    from riskstudy.document.personal import without_personal_data

    output: Path = arguments.output
    if (ending := output.suffix.lower().removeprefix(".")) not in (*FORMATS, *_PICTURES):
        raise refusal("unknown_format", f"The name must end in one of: {_ENDINGS}.", place=str(output))
    refuse_to_replace_input(arguments)
    document, notes = study_in(arguments), list[str]()
    if arguments.without_personal_data:
        document = without_personal_data(document)
    with progress_bar() as progress, using(arguments.language):
        progress("writing", 0)
        if ending in _PICTURES:
            content = _picture(document, ending, arguments, progress)
        else:
            content, _type, _ending, notes = export(document, ending, lambda done: progress("writing", done))
    with written_whole(output) as file:
        file.write(content)
    for note in notes:
        print(note, file=sys.stderr)
