"""The `riskstudy` command. Each subcommand imports what it needs when it runs, so that the others start fast."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence

from riskstudy.command.options import with_examples
from riskstudy.cpu_sharing import use_one_blas_thread
from riskstudy.problems import InputError
from riskstudy.version import __version__

REFUSED = 2
INTERRUPTED = 130


def main(words: Sequence[str] | None = None) -> int:
    use_one_blas_thread()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        try:
            arguments = _parser().parse_args(words)
            arguments.run(arguments)
        finally:
            sys.stdout.flush()
    except InputError as error:
        print(error, file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        if not _is_closed_pipe(error):
            raise
        # The reader, such as `head`, has had enough. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or on_windows


def _parser() -> argparse.ArgumentParser:
    # These load numpy, which must come after the choice of threads.
    from riskstudy.command import analyze, backup, convert, report, reset_password, serve, template

    examples = with_examples(
        "serve",
        "analyze tank.study.json",
        "report tank.study.json -o tank.pdf",
        "convert tank.study.json -o tank.xlsx",
        "convert --help",
    )
    parser = argparse.ArgumentParser(prog="riskstudy", description="Expert elicitation and risk studies.", **examples)
    parser.add_argument("--version", action="version", version=f"RiskStudy {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in (serve, analyze, report, convert, template, backup, reset_password):
        command.add_to(commands)
    return parser
