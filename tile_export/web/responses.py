"""Workers' replies as HTTP responses. A client that leaves cancels its task."""

import asyncio
import json
import re
from urllib.parse import quote

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse, Response
from starlette.types import Receive, Scope, Send

from .pool import Pool
from .protocol import Reply, Task


def response_to(reply: Reply, as_json: bool = False) -> Response:
    if reply.status >= 400 and not as_json:
        return PlainTextResponse(json.loads(reply.body)["refused"] + "\n", reply.status)
    headers = {}
    if reply.name:
        plain = re.sub(r"[^A-Za-z0-9._-]", "_", reply.name)
        names = f"filename=\"{plain}\"; filename*=UTF-8''{quote(reply.name, safe='')}"
        headers["Content-Disposition"] = f"attachment; {names}"
    return Response(reply.body, reply.status, headers, reply.media_type)


class TaskResponse(Response):
    """A task's answer. A preview's updates come first, each as a line of JSON."""

    def __init__(self, pool: Pool, task: Task) -> None:
        super().__init__()
        self._pool, self._task = pool, task

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        cancelled, updates = asyncio.Event(), asyncio.Queue[Reply | None]()

        async def watch() -> None:
            while (await receive())["type"] != "http.disconnect":
                pass
            cancelled.set()

        watcher = asyncio.create_task(watch())
        work = asyncio.create_task(self._pool.run(self._task, updates.put_nowait, cancelled))
        work.add_done_callback(lambda _: updates.put_nowait(None))
        try:
            if self._task.name != "preview":
                as_json = Headers(scope=scope).get("accept") == "application/json"
                await response_to(await asyncio.shield(work), as_json)(scope, receive, send)
                return
            # nginx would hold the lines back until the last.
            headers = [(b"content-type", b"application/x-ndjson"), (b"x-accel-buffering", b"no")]
            await send({"type": "http.response.start", "status": 200, "headers": headers})
            while reply := await updates.get():
                await send({"type": "http.response.body", "body": reply.body, "more_body": True})
            await send({"type": "http.response.body", "body": work.result().body})
        finally:
            watcher.cancel()
            cancelled.set()
