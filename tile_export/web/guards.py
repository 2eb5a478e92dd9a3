"""Keep other web sites from using the page's server through a visitor's browser."""

from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .public_url import PublicUrl

LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "private, no-cache",
}


def _host_name(host: str) -> str | None:
    try:
        parts = urlsplit(f"//{host}")
        return parts.hostname if parts.netloc == host and "@" not in host else None
    except ValueError:
        return None


def _cross_site(headers: Headers, origins: Collection[str]) -> bool:
    """Browsers send Sec-Fetch-Site only to loopback and HTTPS, so the older headers count too."""
    referer, own_pages = headers.get("referer"), tuple(f"{each}/" for each in origins)
    return (
        headers.get("sec-fetch-site", "none") not in ("same-origin", "none")
        or headers.get("origin") not in (None, *origins)
        or (referer is not None and not referer.startswith(own_pages))
    )


class Guard:
    def __init__(self, app: ASGIApp, names: Collection[str], public: PublicUrl | None) -> None:
        """The server answers to these host names, and to the address at which it was reached."""
        self._app, self._names, self._public = app, names, public
        self._pages = {"/", *((public.path, f"{public.path}/") if public else ())}

    def _objection(self, scope: Scope) -> str | None:
        headers, public = Headers(scope=scope), self._public
        # A foreign name that has been pointed at this computer would count as the same site.
        reached = str(scope["server"][0]).removeprefix("::ffff:")
        name = _host_name(host := headers.get("host", ""))
        origins = [f"http://{host}"] if name in (*self._names, reached) else []
        # A proxy sends either the visitor's Host or this server's own.
        if public and (origins or name == public.name):
            origins.append(public.origin)
        if not origins:
            return "This server does not answer to that Host. Use the address that it printed."
        the_page = scope["path"] in self._pages and scope["method"] in ("GET", "HEAD")
        if _cross_site(headers, origins) and not the_page:
            return "Another site may link to the page, but may not make other requests."
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        objection = self._objection(scope)
        app = PlainTextResponse(objection, 403) if objection else self._app
        await app(scope, receive, with_headers)
