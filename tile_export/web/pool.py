"""Runs tasks in worker processes, which can be stopped, and lost, without harm."""

import asyncio
import json
import os
import pickle
import signal
import sys
from asyncio.subprocess import PIPE, Process
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from .. import limits
from ..diagnostics import diagnostic
from .protocol import UPDATE, Reply, Task
from .uploads import Uploads
from .wording import CANCELLED, past_limit, refusal

# So many jobs run at once. One that lasts moves over to the slow lane, if that has room.
_QUICK, _SLOW, _QUICK_SECONDS = 3, 3, 1.5
_KEPT_READY = 2
# These tasks reuse the last drawing, so the others leave its worker free.
_SHARE_A_RUN = ("preview", "export")
# How long a cancelled job has to stop by itself, which keeps its process and that one's caches.
_GRACE_SECONDS = 0.5

#: Takes each update that comes ahead of the answer.
Listener = Callable[[Reply], None]


async def _answer(worker: Process, listener: Listener) -> Reply:
    assert worker.stdout is not None
    while True:
        size, *fields = json.loads(await worker.stdout.readuntil(b"\n"))
        reply = Reply(await worker.stdout.readexactly(size), *fields)
        if reply.status != UPDATE:
            return reply
        listener(reply)


def _send(worker: Process, task: Task) -> None:
    assert worker.stdin is not None
    if not worker.stdin.is_closing():
        worker.stdin.write(pickle.dumps(task))


async def _wait_for(work: asyncio.Task[object], cancelled: asyncio.Event) -> None:
    """Wait until the work is done, or until its client has left."""
    left = asyncio.create_task(cancelled.wait())
    try:
        await asyncio.wait([work, left], return_when=asyncio.FIRST_COMPLETED)
    finally:
        left.cancel()


class Pool:
    def __init__(self, uploads: Uploads) -> None:
        self._uploads = uploads
        self._quick, self._slow = asyncio.Semaphore(_QUICK), asyncio.Semaphore(_SLOW)
        self._idle: list[Process] = []
        self._all: set[Process] = set()
        self._jobs: set[asyncio.Task[Reply]] = set()
        self._waiting, self._closed = 0, False

    async def _spawn(self) -> Process:
        single = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MALLOC_ARENA_MAX"], "1")
        environment = os.environ | single | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        worker = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", f"{__package__}.worker"),
            stdin=PIPE,
            stdout=PIPE,
            env=environment,
            limit=2**22,
            start_new_session=True,
        )
        self._all.add(worker)
        return worker

    async def _stop(self, worker: Process) -> None:
        with suppress(OSError):
            if worker.returncode is None:
                # Process.kill would race asyncio for the exit status, which then logs a warning.
                os.kill(worker.pid, getattr(signal, "SIGKILL", signal.SIGTERM))
        await worker.wait()
        self._all.discard(worker)

    async def fill(self) -> None:
        while len(self._all) < _KEPT_READY and not self._closed:
            self._idle.insert(0, await self._spawn())

    async def close(self) -> None:
        self._closed = True
        while self._all or self._jobs:
            await asyncio.gather(*map(self._stop, list(self._all)), *self._jobs)

    async def _take(self, aside: bool) -> Process:
        """The last worker, whose caches suit the next edit, or `aside`, the one idle longest."""
        while self._idle:
            if (worker := self._idle.pop(0 if aside else -1)).returncode is None:
                return worker
            await self._stop(worker)
        return await self._spawn()

    async def _attempt(self, task: Task, listener: Listener, cancelled: asyncio.Event) -> Reply:
        """Run a task on one worker. Raises IncompleteReadError if that worker is lost."""
        aside = task.name not in _SHARE_A_RUN
        worker, reusable = await self._take(aside), False
        # Only now, or the tasks that wait would keep uploads alive past their limit.
        named = self._uploads.named_in(text for _, text in task.query)
        _send(worker, replace(task, files=task.files | named))
        answer = asyncio.create_task(_answer(worker, listener))
        try:
            async with asyncio.timeout(limits.SERVED_SECONDS) as deadline:
                await _wait_for(answer, cancelled)
                if not answer.done():
                    _send(worker, Task("cancel"))
                    deadline.reschedule(asyncio.get_running_loop().time() + _GRACE_SECONDS)
                reply = await answer
            reusable = not reply.bloated
            return reply
        finally:
            answer.cancel()
            if reusable and len(self._idle) < _QUICK:
                self._idle.insert(0 if aside else len(self._idle), worker)
            else:
                await self._stop(worker)
                await self.fill()

    async def _job(self, task: Task, listener: Listener, cancelled: asyncio.Event) -> Reply:
        command = None

        def forward(update: Reply) -> None:
            nonlocal command
            command = command or json.loads(update.body).get("command")
            listener(update)

        # A worker that is lost before its first update was dead already, so another is tried.
        for _ in range(_QUICK + 1):
            if cancelled.is_set() or self._closed:
                return refusal(503, diagnostic("stopped", None, "The page has been stopped."))
            try:
                return await self._attempt(task, forward, cancelled)
            except TimeoutError:
                return past_limit(f"{limits.SERVED_SECONDS:g} seconds", command)
            except asyncio.IncompleteReadError:
                if command:
                    break
        memory = f"{limits.SERVED_MEMORY / 1e9:g} GB of memory, or its process was stopped"
        return past_limit(memory, command)

    async def run(self, task: Task, listener: Listener, cancelled: asyncio.Event) -> Reply:
        """Run a task. To stop it, set `cancelled`: never cancel this coroutine."""
        if self._waiting >= limits.SERVED_WAITING:
            text = "Too many requests are waiting. Try again in a moment."
            return refusal(503, diagnostic("busy", None, text))
        turn = asyncio.create_task(self._quick.acquire())
        self._waiting += 1
        await _wait_for(turn, cancelled)
        self._waiting -= 1
        if not turn.done():
            turn.cancel()
            return CANCELLED
        lane = self._quick
        try:
            job = asyncio.create_task(self._job(task, listener, cancelled))
            self._jobs.add(job)
            job.add_done_callback(self._jobs.discard)
            while not (await asyncio.wait([job], timeout=_QUICK_SECONDS))[0]:
                if lane is self._quick and not self._slow.locked():
                    lane = self._slow
                    await lane.acquire()
                    self._quick.release()
            return job.result()
        finally:
            lane.release()
