"""`examgen desk`: serves the desk to this machine alone."""

import errno
import logging
import secrets
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from waitress.server import create_server

from examgen.commands import Location
from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.places import option
from examgen.storage.folder import explained
from examgen.web import samples
from examgen.web.app import create_app
from examgen.web.guard import LOOPBACK
from examgen.web.uploads import LARGEST_REQUEST

_THREADS = 8


def desk(
    folder: Location = ".", *, port: int = 0, browser: bool = True, ready: Callable[[str], None] | None = None
) -> None:
    """Serve the desk on the exams in `folder`, until Ctrl+C. With no `port`, a free one is taken.

    `ready` hears the address, which holds the secret; without it the address is printed.
    """
    root = Path(folder).resolve()
    with explained(root):
        root.mkdir(parents=True, exist_ok=True)
    secret = secrets.token_urlsafe(24)
    with closing(_listen(port)) as listening:
        port = listening.getsockname()[1]
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a screenful of pictures is no overload
        server = create_server(
            create_app(root, secret, port),
            sockets=[listening],
            threads=_THREADS,
            max_request_body_size=LARGEST_REQUEST,
            ident="examgen",
        )
        address = f"http://{LOOPBACK}:{port}/{secret}/"
        (ready or _print)(address)
        threading.Thread(target=samples.warm_up, daemon=True).start()
        if browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        with suppress(KeyboardInterrupt):
            server.run()


def _print(address: str) -> None:
    print(address, flush=True)


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        reason = Message("it is in use") if error.errno == errno.EADDRINUSE else error.strerror
        cause = Message("cannot listen on port {port}: {reason}", port=str(port), reason=reason)
        raise ExamgenError(cause, where=option("--port"), fix=Message("leave it out, or name another")) from None
