import argparse
import json
import sys
from typing import TYPE_CHECKING

from analysis.calculation import budgets
from riskstudy.command.options import Commands, add_study_files, whole_number, with_examples
from riskstudy.command.progress import progress_bar

if TYPE_CHECKING:
    from analysis.calculation import Results
    from riskstudy.document.schema import Document


def add_to(commands: Commands) -> None:
    examples = with_examples(
        "analyze tank.study.json",
        "analyze tank.xlsx --json > results.json",
        "analyze tank.study.json --answers round2.xlsx",
        "analyze tree.xml data.xml --top LossOfCooling",
    )
    parser = commands.add_parser("analyze", help="analyse a study, with no server", **examples)
    add_analysis_options(parser)
    parser.add_argument("--json", action="store_true", help="print the results as JSON instead of a summary")
    parser.set_defaults(run=run)


def add_analysis_options(parser: argparse.ArgumentParser) -> None:
    add_study_files(parser)
    parser.add_argument("--answers", metavar="TABLE", help="CSV, TSV or xlsx that replaces the last round's answers")
    parser.add_argument("--events", metavar="TABLE", help="CSV, TSV or xlsx with probabilities for the events it lists")
    parser.add_argument(
        "--time-limit",
        type=whole_number(1, budgets.MOST_SECONDS),
        default=budgets.DEFAULT_SECONDS,
        metavar="SECONDS",
        help="past it, give bounds instead of an exact figure (default: %(default)s)",
    )
    parser.add_argument(
        "--memory-limit",
        type=whole_number(budgets.LEAST_MEGABYTES, budgets.MOST_MEGABYTES),
        default=budgets.DEFAULT_MEGABYTES,
        metavar="MB",
        help="likewise for memory (default: %(default)s)",
    )


def run(arguments: argparse.Namespace) -> None:
    from riskstudy.command.summary import summary

    document, results = analysed(arguments)
    print(json.dumps(results, ensure_ascii=False, allow_nan=False) if arguments.json else summary(document, results))


def analysed(arguments: argparse.Namespace) -> "tuple[Document, Results]":
    from analysis.logic import needs_compiling
    from riskstudy.library import analyze

    document = _document(arguments)
    if needs_compiling():
        print("Compiling the engine for this computer. It happens once, and takes up to a minute.", file=sys.stderr)
    with progress_bar() as progress:
        progress("compiling", 0)
        results = analyze(
            document, time_limit_seconds=arguments.time_limit, memory_limit_mb=arguments.memory_limit, progress=progress
        )
    return document, results


def study_in(arguments: argparse.Namespace, *, finished: bool = False) -> "Document":
    from analysis.exchange.files import read_files
    from riskstudy.library import named_content

    notes: list[str] = []
    with progress_bar():
        files = [named_content(path) for path in arguments.files]
        document = read_files(files, arguments.top, finished=finished, note=notes.append)
    for note in notes:
        print(note, file=sys.stderr)
    return document


def _document(arguments: argparse.Namespace) -> "Document":
    paths = [path for path in (arguments.answers, arguments.events) if path is not None]
    # The tables may bring what the study still lacks, so with them its gaps wait for the analysis.
    document = study_in(arguments, finished=not paths)
    return _with_tables(document, arguments) if paths else document


def _with_tables(document: "Document", arguments: argparse.Namespace) -> "Document":
    from elicitation.sheets import with_answers, with_probabilities
    from riskstudy.library import named_content
    from riskstudy.problems import InputError, refuse_if_any

    problems = []
    for path, apply in ((arguments.answers, with_answers), (arguments.events, with_probabilities)):
        try:
            if path is not None:
                document = apply(document, *named_content(path), lambda note: print(note, file=sys.stderr))
        except InputError as error:
            problems += error.problems
    refuse_if_any(problems)
    return document
