import argparse
import ipaddress
import os
import signal
import socket
import sys
from typing import Any

from riskstudy.command.installation import add_data_dir, installation
from riskstudy.command.options import Commands, whole_number
from riskstudy.problems import refusal

THREADS = 8
# A browser keeps up to six open. Windows cannot wait on more than 512 sockets.
CONNECTIONS = 500 if os.name == "nt" else 900


def add_to(commands: Commands) -> None:
    parser = commands.add_parser(
        "serve", help="run the web application", epilog="example: riskstudy serve --host 0.0.0.0 --port 8080"
    )
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other devices in (default: %(default)s)")
    parser.add_argument("--port", type=whole_number(0, 65535), default=8000, help="(default: %(default)s)")
    add_data_dir(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from riskstudy.command.web_server import create_server

    listener = _listen(arguments.host, arguments.port)
    os.umask(0o077)  # the data folder may be one that others can read
    host, port = listener.getsockname()[:2]
    bound = ipaddress.ip_address(host)
    if not os.environ.get("RISKSTUDY_ALLOWED_HOSTS"):
        # On every interface, the names that others use for this computer cannot be known here.
        anything = bound.is_unspecified and not os.environ.get("RISKSTUDY_URL")
        os.environ["RISKSTUDY_ALLOWED_HOSTS"] = "*" if anything else _in_url(arguments.host)
    with installation(arguments):
        from riskstudy.storage.upgrade import database_upgrade

        if backup := database_upgrade():
            print(f"The data is upgraded for this release. As it was before, it is in {backup}.", file=sys.stderr)

    from riskstudy.wsgi import application

    server = create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        connection_limit=CONNECTIONS,
        ident="RiskStudy",
        asyncore_use_poll=True,
        **_behind_proxy(),
    )
    _announce(f"http://{'localhost' if bound.is_unspecified else _in_url(arguments.host)}:{port}")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    server.run()
    # Do not wait for an analysis under way: its row is picked up again at the next start.
    sys.stdout.flush()
    os._exit(0)


def _behind_proxy() -> dict[str, Any]:
    from django.conf import settings

    options: dict[str, Any] = {"url_scheme": "https" if settings.USES_HTTPS else "http"}
    if proxy := os.environ.get("RISKSTUDY_TRUSTED_PROXY"):
        options |= {"trusted_proxy": proxy, "trusted_proxy_headers": "x-forwarded-for"}
    return options


def _in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        message = f"Cannot listen here ({error.strerror}). Choose another --host or --port."
        raise refusal("cannot_listen", message, place=f"{host}:{port}") from None


def _announce(own_address: str) -> None:
    from django.conf import settings

    from riskstudy.accounts.services import first_link_create

    address = settings.PUBLIC_URL or own_address
    print(f"RiskStudy is running at {address}/")
    print(f"Its data is in {settings.DATA_DIR}. Stop it with Ctrl+C.")
    if path := first_link_create():
        print(f"\nMake the first account with this link. It works once:\n\n    {address}{path}\n")
    sys.stdout.flush()
