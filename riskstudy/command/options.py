"""Options that several subcommands share."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from riskstudy.problems import InputError, refusal
from riskstudy.reading.numbers import parse_whole_number

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def with_examples(*lines: str) -> dict[str, Any]:
    """The arguments that end a parser's help with these command lines."""
    epilog = "examples:\n" + "\n".join(f"  riskstudy {line}" for line in lines)
    return {"epilog": epilog, "formatter_class": argparse.RawDescriptionHelpFormatter}


def add_study_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="a study file, a study's workbook, or the files of one Open-PSA model"
    )
    parser.add_argument("--top", metavar="ID", help="the gate to take as the top event")


def refuse_to_replace_input(arguments: argparse.Namespace) -> None:
    output: Path = arguments.output
    if output.exists() and any(Path(name).exists() and output.samefile(name) for name in arguments.files):
        raise refusal("same_file", "This is the file that is read. Choose another name for -o.", place=str(output))


def whole_number(minimum: int, maximum: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        try:
            return parse_whole_number(text, minimum=minimum, maximum=maximum)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse
