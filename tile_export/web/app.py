"""The server's routes."""

import asyncio
from functools import partial
from pathlib import Path
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response
from starlette.routing import BaseRoute, Mount, Route

from ..diagnostics import RequestError
from .form import page
from .pool import Pool
from .protocol import Reply, Task
from .responses import TaskResponse, response_to
from .settings import SettingTexts
from .thumbnails import THUMBNAILS
from .uploads import Uploads, checked_name, limit_for

_STATIC = Path(__file__).with_name("static")
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
# The tasks whose route is their name.
_TASKS = ("preview", "export", "readings", "areas", "edge", "unpack")
_UPLOADS_AT_ONCE, _UPLOAD_SECONDS = 4, 60


class _Site:
    def __init__(self, pool: Pool, uploads: Uploads, start: SettingTexts) -> None:
        self._pool, self._uploads = pool, uploads
        self._page = page((_STATIC / "index.html").read_text(encoding="utf-8"), start)
        self._static = {
            path.name: (path.read_bytes(), _MEDIA_TYPES[path.suffix])
            for path in _STATIC.iterdir()
            if path.suffix in _MEDIA_TYPES
        }
        self._pictures: dict[str, Reply] = {}
        self._drawing, self._receiving = asyncio.Lock(), asyncio.Semaphore(_UPLOADS_AT_ONCE)

    async def _body(self, request: Request, limit: int, refusal: str) -> bytes:
        too_large = HTTPException(413, refusal)
        if int(request.headers.get("content-length", 0)) > limit:
            raise too_large
        body = bytearray()
        try:
            async with asyncio.timeout(_UPLOAD_SECONDS), self._receiving:
                async for chunk in request.stream():
                    body += chunk
                    if len(body) > limit:
                        raise too_large
        except (TimeoutError, ClientDisconnect):
            raise HTTPException(408, "The file did not arrive whole. Try again.") from None
        return bytes(body)

    async def page(self, request: Request) -> Response:
        return HTMLResponse(self._page)

    async def static(self, request: Request) -> Response:
        if (found := self._static.get(request.path_params["name"])) is None:
            raise HTTPException(404)
        return Response(found[0], media_type=found[1])

    async def picture(self, request: Request) -> Response:
        """A thumbnail. Each is drawn once, and one at a time, so as not to hold up a preview."""
        if (name := request.path_params["name"]) not in THUMBNAILS:
            raise HTTPException(404)
        async with self._drawing:
            if (reply := self._pictures.get(name)) is None:
                task = Task("picture", list(THUMBNAILS[name].items()))
                reply = await self._pool.run(task, lambda _: None, asyncio.Event())
                if reply.status == 200:
                    self._pictures[name] = reply
        return response_to(reply)

    async def task(self, name: str, request: Request) -> Response:
        return TaskResponse(self._pool, Task(name, request.query_params.multi_items()))

    async def open_job(self, request: Request) -> Response:
        data = await self._body(request, *limit_for("job.toml"))
        return TaskResponse(self._pool, Task("open_job", files={"job": data}))

    async def upload(self, request: Request) -> Response:
        try:
            name = checked_name(request.query_params.get("name", ""))
        except RequestError as fault:
            raise HTTPException(400, str(fault)) from None
        key = self._uploads.add(await self._body(request, *limit_for(name)))
        return JSONResponse({"value": f"{key}/{name}"})


def application(pool: Pool, uploads: Uploads, start: SettingTexts, path: str = "") -> Starlette:
    """The routes, at the root and also under `path`, for a proxy that passes that on."""
    site = _Site(pool, uploads, start)
    routes: list[BaseRoute] = [
        Route("/", site.page),
        Route("/static/{name}", site.static),
        Route("/pictures/{name}", site.picture),
        *(Route(f"/{name}", partial(site.task, name)) for name in _TASKS),
        Route("/job", partial(site.task, "save_job")),
        Route("/job", site.open_job, methods=["POST"]),
        Route("/upload", site.upload, methods=["POST"]),
    ]

    async def with_slash(request: Request) -> Response:
        """Without a closing slash, the page's relative addresses would lead out of its folder."""
        query = request.scope["query_string"].decode("latin-1")
        return RedirectResponse(f"./{quote(path.rpartition('/')[2])}/?{query}".rstrip("?"))

    under = [Route(path, with_slash), Mount(path, routes=routes)] if path else []
    return Starlette(routes=[*routes, *under])
