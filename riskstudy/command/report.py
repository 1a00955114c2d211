import argparse
from pathlib import Path

from riskstudy.command.analyze import add_analysis_options, analysed
from riskstudy.command.options import Commands, refuse_to_replace_input, with_examples
from riskstudy.command.progress import progress_bar
from riskstudy.problems import refusal
from riskstudy.whole_file import written_whole


def add_to(commands: Commands) -> None:
    examples = with_examples(
        "report tank.study.json -o tank.pdf",
        "report tank.xlsx -o tank.docx --language fa --with-names",
    )
    parser = commands.add_parser("report", help="analyse a study, and write its report", **examples)
    add_analysis_options(parser)
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help="ends in .pdf, .docx or .xlsx")
    parser.add_argument("--language", choices=["en", "fa"], default="en", help="English or Persian (default: en)")
    parser.add_argument(
        "--with-names", action="store_true", help="give the experts' names and profiles, not only codes"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from datetime import datetime

    from analysis.reports.making import FORMATS, make_report
    from analysis.reports.source import Source

    output: Path = arguments.output
    if (ending := output.suffix.lower().removeprefix(".")) not in FORMATS:
        endings = ", ".join(f".{each}" for each in FORMATS)
        raise refusal("unknown_format", f"The name must end in one of: {endings}.", place=str(output))
    refuse_to_replace_input(arguments)
    document, results = analysed(arguments)
    source = Source(
        document,
        results,
        document,
        datetime.now().astimezone(),
        panel=document.elicitation,
        with_names=arguments.with_names,
        site_picture=document.site_plan.picture_content if document.site_plan else None,
    )
    with progress_bar() as progress:
        progress("writing", 0)
        content = make_report(source, ending, arguments.language, lambda done: progress("writing", done))
    with written_whole(output) as file:
        file.write(content)
