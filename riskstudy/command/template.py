import argparse
from pathlib import Path

from riskstudy.command.options import Commands, with_examples
from riskstudy.problems import refusal
from riskstudy.translation import using
from riskstudy.whole_file import written_whole


def add_to(commands: Commands) -> None:
    examples = with_examples("template -o new-study.xlsx --language fa")
    parser = commands.add_parser("template", help="write a blank workbook for a new study", **examples)
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help="ends in .xlsx")
    parser.add_argument("--language", choices=["en", "fa"], default="en", help="English or Persian (default: en)")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from analysis.exchange.workbook import write_workbook
    from riskstudy.document.schema import Document

    output: Path = arguments.output
    if output.suffix.lower() != ".xlsx":
        raise refusal("unknown_format", "The name must end in .xlsx.", place=str(output))
    if output.exists():
        raise refusal("file_exists", "This file exists, and may be filled in. Choose another name.", place=str(output))
    with using(arguments.language), written_whole(output) as file:
        file.write(write_workbook(Document()))
