"""Runs tasks in worker processes, which can be stopped, and lost, without harm."""

import asyncio
import json
import os
import signal
import sys
from asyncio.subprocess import PIPE, Process
from contextlib import suppress
from dataclasses import replace

from .. import limits
from ..diagnostics import diagnostic
from .protocol import HEAD, Notify, Reply, Task
from .uploads import Uploads
from .wording import CANCELLED, past_limit, refusal

# So many jobs run at once. One that lasts moves over to the slow lane, if that has room.
_QUICK, _SLOW, _QUICK_SECONDS = 3, 3, 1.5
_KEPT_READY = 2
# These tasks reuse the last drawing, so the others leave its worker free.
_SHARE_A_RUN = ("preview", "export")
# How long a cancelled job has to stop by itself, which keeps its process and that one's caches.
_GRACE_SECONDS = 0.5


async def _answer(worker: Process, listener: Notify) -> Reply:
    assert worker.stdout is not None
    while True:
        sizes = HEAD.unpack(await worker.stdout.readexactly(HEAD.size))
        reply = Reply.unpacked(*[await worker.stdout.readexactly(size) for size in sizes])
        if reply.status:
            return reply
        listener(reply)


def _send(worker: Process, task: Task) -> None:
    assert worker.stdin is not None
    if not worker.stdin.is_closing():
        worker.stdin.write(task.packed())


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

    async def _attempt(
        self, task: Task, listener: Notify, cancelled: asyncio.Event
    ) -> Reply | None:
        """Run a task on one worker. None if that worker was lost."""
        aside = task.name not in _SHARE_A_RUN
        worker, reusable = await self._take(aside), False
        # Only now, or the tasks that wait would keep uploads alive past their limit.
        named = self._uploads.named_in(text for _, text in task.query)
        _send(worker, replace(task, files=task.files | named))
        answer = asyncio.create_task(_answer(worker, listener))
        dropped = asyncio.create_task(cancelled.wait())
        try:
            async with asyncio.timeout(limits.SERVED_SECONDS) as deadline:
                await asyncio.wait([answer, dropped], return_when=asyncio.FIRST_COMPLETED)
                if not answer.done():
                    _send(worker, Task("cancel"))
                    deadline.reschedule(asyncio.get_running_loop().time() + _GRACE_SECONDS)
                reply = await answer
            reusable = not reply.bloated
            return reply
        except asyncio.IncompleteReadError:
            return None
        finally:
            answer.cancel()
            dropped.cancel()
            if reusable and len(self._idle) < _QUICK:
                self._idle.insert(0 if aside else len(self._idle), worker)
            else:
                await self._stop(worker)
                await self.fill()

    async def _job(self, task: Task, listener: Notify, cancelled: asyncio.Event) -> Reply:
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
                if reply := await self._attempt(task, forward, cancelled):
                    return reply
            except TimeoutError:
                return past_limit(f"{limits.SERVED_SECONDS:g} seconds", command)
            if command:
                break
        memory = f"{limits.SERVED_MEMORY / 1e9:g} GB of memory, or its process was stopped"
        return past_limit(memory, command)

    async def _wait_for_turn(self, cancelled: asyncio.Event) -> bool:
        """Take a place in the quick lane. False if the client left the queue first."""
        turn = asyncio.create_task(self._quick.acquire())
        left = asyncio.create_task(cancelled.wait())
        self._waiting += 1
        await asyncio.wait([turn, left], return_when=asyncio.FIRST_COMPLETED)
        self._waiting -= 1
        left.cancel()
        return not turn.cancel()

    async def run(self, task: Task, listener: Notify, cancelled: asyncio.Event) -> Reply:
        """Run a task. To stop it, set `cancelled`: never cancel this coroutine."""
        if self._waiting >= limits.SERVED_WAITING:
            text = "Too many requests are waiting. Try again in a moment."
            return refusal(503, diagnostic("busy", None, text))
        if not await self._wait_for_turn(cancelled):
            return CANCELLED
        lane = self._quick
        try:
            self._jobs.add(job := asyncio.create_task(self._job(task, listener, cancelled)))
            job.add_done_callback(self._jobs.discard)
            while not (await asyncio.wait([job], timeout=_QUICK_SECONDS))[0]:
                if lane is self._quick and not self._slow.locked():
                    await (lane := self._slow).acquire()
                    self._quick.release()
            return job.result()
        finally:
            lane.release()
