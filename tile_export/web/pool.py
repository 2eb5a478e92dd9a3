"""Runs orders in worker processes, which can be stopped, and lost, without harm."""

import asyncio
import json
import os
import signal
import sys
from asyncio.subprocess import PIPE, Process
from contextlib import suppress
from dataclasses import replace

from .. import limits
from .uploads import Uploads
from .wire import HEAD, Order, Reply, Tell, past_limit, refusal

# So many jobs run at once. One that lasts moves over to the slow lane, if that has room.
_QUICK, _SLOW, _QUICK_SECONDS = 3, 3, 1.5
_KEPT_READY = 2
# These share the last drawing. Other tasks keep out of the way of the worker that has it.
_OF_THE_DESIGN = ("preview", "export")
# How long a cancelled job has to stop by itself, which keeps its process and that one's caches.
_GRACE_SECONDS = 0.5


async def _answer(worker: Process, listener: Tell) -> Reply:
    assert worker.stdout is not None
    while True:
        sizes = HEAD.unpack(await worker.stdout.readexactly(HEAD.size))
        reply = Reply.unpacked(*[await worker.stdout.readexactly(size) for size in sizes])
        if reply.status:
            return reply
        listener(reply)


def _send(worker: Process, order: Order) -> None:
    assert worker.stdin is not None
    if not worker.stdin.is_closing():
        worker.stdin.write(order.packed())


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
        """The one that worked last, whose caches suit the user's next change, or else the first."""
        while self._idle:
            if (worker := self._idle.pop(0 if aside else -1)).returncode is None:
                return worker
            await self._stop(worker)
        return await self._spawn()

    async def _attempt(self, order: Order, listener: Tell, unwanted: asyncio.Event) -> Reply | None:
        """None if the worker was lost."""
        aside = order.task not in _OF_THE_DESIGN
        worker, fit = await self._take(aside), False
        # Only now, or the orders that wait would keep uploads alive past their limit.
        named = self._uploads.named_in(text for _, text in order.query)
        _send(worker, replace(order, files=order.files | named))
        answer = asyncio.create_task(_answer(worker, listener))
        dropped = asyncio.create_task(unwanted.wait())
        try:
            async with asyncio.timeout(limits.SERVED_SECONDS) as deadline:
                await asyncio.wait([answer, dropped], return_when=asyncio.FIRST_COMPLETED)
                if not answer.done():
                    _send(worker, Order("cancel"))
                    deadline.reschedule(asyncio.get_running_loop().time() + _GRACE_SECONDS)
                reply = await answer
            fit = not reply.worn
            return reply
        except asyncio.IncompleteReadError:
            return None
        finally:
            answer.cancel()
            dropped.cancel()
            if fit and len(self._idle) < _QUICK:
                self._idle.insert(0 if aside else len(self._idle), worker)
            else:
                await self._stop(worker)
                await self.fill()

    async def _job(self, order: Order, listener: Tell, unwanted: asyncio.Event) -> Reply:
        command = None

        def hear(news: Reply) -> None:
            nonlocal command
            command = command or json.loads(news.body).get("command")
            listener(news)

        # A worker that is lost before it has said a word had died already.
        for _ in range(_QUICK + 1):
            if unwanted.is_set() or self._closed:
                return refusal(503, "The page has been stopped.")
            try:
                if reply := await self._attempt(order, hear, unwanted):
                    return reply
            except TimeoutError:
                return past_limit(f"{limits.SERVED_SECONDS:g} seconds", command)
            if command:
                break
        memory = f"{limits.SERVED_MEMORY / 1e9:g} GB of memory, or its process was stopped"
        return past_limit(memory, command)

    async def _wait_for_turn(self, unwanted: asyncio.Event) -> bool:
        """Take a place in the quick lane. False if the client left the queue first."""
        turn = asyncio.create_task(self._quick.acquire())
        left = asyncio.create_task(unwanted.wait())
        self._waiting += 1
        await asyncio.wait([turn, left], return_when=asyncio.FIRST_COMPLETED)
        self._waiting -= 1
        left.cancel()
        return not turn.cancel()

    async def run(self, order: Order, listener: Tell, unwanted: asyncio.Event) -> Reply:
        """Never to be cancelled: set `unwanted` instead."""
        if self._waiting >= limits.SERVED_WAITING:
            return refusal(503, "Too many requests are waiting. Try again in a moment.")
        if not await self._wait_for_turn(unwanted):
            return refusal(499, "Cancelled.")
        lane = self._quick
        try:
            self._jobs.add(job := asyncio.create_task(self._job(order, listener, unwanted)))
            job.add_done_callback(self._jobs.discard)
            while not (await asyncio.wait([job], timeout=_QUICK_SECONDS))[0]:
                if lane is self._quick and not self._slow.locked():
                    await (lane := self._slow).acquire()
                    self._quick.release()
            return job.result()
        finally:
            lane.release()
