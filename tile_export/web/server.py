"""Start the page, and stop it again."""

import asyncio
import errno
import ipaddress
import os
import socket
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import uvicorn
from starlette.types import ASGIApp

from ..diagnostics import Refusal, flag
from ..options.job import Job
from ..options.remedies import checked_job
from ..options.request import Request
from ..options.value_types import with_files
from ..readers.textfile import file_errors, stored_bytes
from .app import application
from .guards import LOOPBACK_NAMES, Guard
from .pool import Pool
from .public_url import PublicUrl
from .settings import PAGE_OPTIONS, SettingTexts, texts_of
from .uploads import Uploads, limit_for

_FIRST_SHEET = {"clip": (300.0, 200.0)}
_ACCEPT_AGAIN_SECONDS = 0.01


def _first_settings(request: Request, uploads: Uploads) -> SettingTexts:
    """What the form opens with, if the command says. The files that it names become uploads."""

    def hold(path: Path) -> Path:
        with file_errors(None, path):
            data = stored_bytes(path, limit_for(path.name)[0])
            return Path(uploads.add(data, keep=True), path.name)

    if others := request.flags.keys() - PAGE_OPTIONS.keys() - {"quiet"}:
        name = min(others)
        text = f"{{{flag(name)}}} does not go with {{--serve}}. Leave one of them out."
        raise Refusal("command-only", name, text)
    given = Job({**request.template, **request.flags})
    if not given.values.keys() - {"quiet"}:
        return {}
    if given.n is None and not given.has_sheet:
        request = Request({**request.flags, **_FIRST_SHEET}, request.template)
    job, _ = checked_job(request)
    held = {name: with_files(value, hold) for name, value in job.values.items()}
    return texts_of(Job(held | ({"format": job.formats} if job.output else {})))


def _listening(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
        listener = socket.create_server((str(address[0]), port), family=family, backlog=256)
    except (OSError, UnicodeError) as fault:
        number = getattr(fault, "errno", None)
        if number == errno.EADDRINUSE:
            text = (
                "Port {port} is in use, perhaps by another tile-export. Stop that, or give "
                "another {--port}; {--port 0} picks a free one."
            )
        elif number == errno.EACCES:
            text = "{--port} {port} is reserved. Use one from 1024 up."
        else:
            text = (
                "{--host} {host} is not an address of this computer. Use one that is, or 0.0.0.0 "
                "for all of them."
            )
        raise Refusal("cannot-listen", None, text, host=host, port=str(port)) from None
    listener.setblocking(False)
    # Without this a small reply waits 40 ms for the acknowledgement of its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def reach(
    host: str, bound: str, port: int, public: PublicUrl | None = None
) -> tuple[str, set[str], str]:
    """The page's address, the names that it answers to, and who can reach it."""
    address, names = ipaddress.ip_address(bound), {*LOOPBACK_NAMES, host.lower()}
    own = ("::1" if address.version == 6 else "127.0.0.1") if address.is_unspecified else bound
    url = f"http://[{own}]:{port}/" if address.version == 6 else f"http://{own}:{port}/"
    visitors = f"Anyone who can reach {public} can use the page." if public else ""
    if address.is_loopback:
        return url, names, visitors or "Only this computer can reach the page."
    computer = socket.gethostname().lower()
    names |= {computer, f"{computer.partition('.')[0]}.local"}
    where = f"http://{computer}:{port}/ or its IP address" if address.is_unspecified else url
    neighbours = f"Anyone on this computer's network can use the page, at {where}."
    return url, names, f"{visitors} {neighbours}".lstrip()


def _open_browser(url: str) -> None:
    """Open the page, away from the terminal and without TERM, so that no text browser starts."""
    subprocess.run(
        [sys.executable, "-I", "-c", "import sys, webbrowser; webbrowser.open(sys.argv[1])", url],
        env={name: value for name, value in os.environ.items() if name != "TERM"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        check=False,
    )


class _Server(uvicorn.Server):
    def __init__(self, app: ASGIApp, pool: Pool, ready: Callable[[], None]) -> None:
        config = uvicorn.Config(
            app,
            log_config=None,
            access_log=False,
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        super().__init__(config)
        self._pool, self._ready = pool, ready

    async def _accept(self, listener: socket.socket) -> None:
        """On Windows asyncio's own server closes for good when a client resets at once.

        That is python/cpython#93821. The other loop there cannot start the workers.
        """
        loop = asyncio.get_running_loop()
        state = {"config": self.config, "server_state": self.server_state, "app_state": {}}
        protocol = partial(self.config.http_protocol_class, **state)
        while True:
            try:
                connection, _ = await loop.sock_accept(listener)
                await loop.connect_accepted_socket(protocol, connection)
            except OSError:
                await asyncio.sleep(_ACCEPT_AGAIN_SECONDS)

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await self._pool.fill()
        await super().startup([])
        self._accepting = [asyncio.create_task(self._accept(each)) for each in sockets or ()]
        self._ready()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        for task in self._accepting:
            task.cancel()
        await self._pool.close()
        await super().shutdown(sockets)


def serve(
    request: Request,
    host: str,
    port: int,
    public_url: str | None,
    browser: bool,
    answer: Callable[[str], None],
    say: Callable[[str], None],
) -> None:
    """Run until Ctrl-C. `answer` gets the address, and `say` the rest."""
    uploads, host = Uploads(), host.strip("[] ") or "127.0.0.1"
    pool = Pool(uploads)
    public = None if public_url is None else PublicUrl.read(public_url)
    start = _first_settings(request, uploads)
    app = application(pool, uploads, start, public.path if public else "")
    with _listening(host, port) as listener:
        bound, port = listener.getsockname()[:2]
        url, names, audience = reach(host, bound, port, public)

        def ready() -> None:
            answer(url)
            say(f"{audience} Stop it with Ctrl-C.")
            if browser:
                threading.Thread(target=_open_browser, args=[url], daemon=True).start()

        with suppress(KeyboardInterrupt):
            asyncio.run(_Server(Guard(app, names, public), pool, ready).serve([listener]))
