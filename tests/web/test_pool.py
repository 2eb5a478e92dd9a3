"""The worker processes: their queue, their limits, and what becomes of them."""

import asyncio
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from tile_export import limits
from tile_export.web.pool import Pool
from tile_export.web.protocol import Reply, Task
from tile_export.web.uploads import Uploads

from .served import Served, eventually, interrupt

HEAVY = {"clip": "3x3m", "edge": 5, "curve": "jigsaw", "format": "dxf"}
linux = pytest.mark.skipif(sys.platform != "linux", reason="other systems count memory otherwise")


def workers(served):
    return psutil.Process(served.process.pid).children(recursive=True)


def at_rest(served):
    """By the time that they use: Windows and macOS call a waiting process "running" too."""

    def used():
        return {worker.pid: sum(worker.cpu_times()[:2]) for worker in workers(served)}

    try:
        before = used()
        time.sleep(0.3)
        return used() == before
    except psutil.NoSuchProcess:
        return False


def begun(served):
    """A heavy preview that a worker has started on."""
    connection = served.send("/preview", HEAVY)
    response = connection.getresponse()
    assert b"command" in response.readline()
    return connection, response


def in_own_loop(coroutine):
    """Playwright may already have a loop running in this thread."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, coroutine).result()


class HeldPool(Pool):
    """Its jobs start no process, and last until `go` is set."""

    def __init__(self):
        super().__init__(Uploads())
        self.go, self.started = asyncio.Event(), 0

    async def _job(self, *_):
        self.started += 1
        await self.go.wait()
        return Reply(b"")

    async def queue(self, count, client_left=None):
        runs = [
            self.run(Task("export"), print, client_left or asyncio.Event()) for _ in range(count)
        ]
        runs = list(map(asyncio.create_task, runs))
        await self.let_tasks_run()
        return runs

    async def let_tasks_run(self):
        for _ in range(10):
            await asyncio.sleep(0)


def test_the_queue_is_bounded():
    async def statuses():
        pool = HeldPool()
        runs = await pool.queue(3) + await pool.queue(limits.SERVED_WAITING + 2)
        pool.go.set()
        return [reply.status for reply in await asyncio.gather(*runs)]

    assert in_own_loop(statuses()) == [200] * (3 + limits.SERVED_WAITING) + [503] * 2


def test_abandoned_requests_leave_the_queue():
    async def statuses():
        pool = HeldPool()
        runs = await pool.queue(3)
        for _ in range(2):
            await pool.queue(limits.SERVED_WAITING, client_left := asyncio.Event())
            client_left.set()
            await pool.let_tasks_run()
        runs += await pool.queue(limits.SERVED_WAITING)
        pool.go.set()
        return {reply.status for reply in await asyncio.gather(*runs)}, pool.started

    assert in_own_loop(statuses()) == ({200}, 3 + limits.SERVED_WAITING)


@linux
def test_each_worker_is_held_to_the_memory_limit(server):
    assert server.ask("/export", {"n": 0}).status == 200

    def bounds():
        return {worker.rlimit(psutil.RLIMIT_AS) for worker in workers(server)}

    assert eventually(lambda: bounds() == {(limits.SERVED_MEMORY, limits.SERVED_MEMORY)})


@linux
@pytest.mark.slow
def test_a_job_past_the_memory_limit_is_given_the_command():
    with Served() as served:
        assert served.ask("/export", {"n": 0}).status == 200
        for worker in workers(served):
            worker.rlimit(psutil.RLIMIT_AS, (300_000_000, limits.SERVED_MEMORY))
        response = served.ask("/export", {"clip": "7300x7300", "format": "stl"})
        assert response.status == 413 and b"2 GB of memory" in response.body
        assert served.ask("/export", {"n": 1}).status == 200


@pytest.mark.slow
def test_a_server_that_was_once_large_still_keeps_its_workers():
    with Served(before="b'x' * 450_000_000") as served:
        first = set(workers(served))
        for n in range(3):
            assert served.ask("/export", {"n": n}).status == 200
        assert set(workers(served)) == first


@pytest.mark.slow
def test_a_job_is_stopped_at_the_time_limit():
    with Served(before="limits.SERVED_SECONDS = 1.5") as served:
        served.ask("/export", {"n": 0})
        response = served.ask("/export", HEAVY)
        assert response.status == 413 and b"1.5 seconds" in response.body
        assert b"Run this instead: tile-export --edge 5mm --clip 3000x3000mm" in response.body
        assert eventually(lambda: served.ask("/export", {"n": 1}).status == 200)


@pytest.mark.slow
def test_heavy_jobs_hold_nobody_up_and_end_with_their_client(monkeypatch):
    monkeypatch.setattr(psutil.Process, "status", lambda _: psutil.STATUS_RUNNING)
    with Served() as served:
        heavy = [begun(served) for _ in range(2)]
        assert served.ask("/export", {"n": 1}).status == 200
        assert b"stage" in heavy[0][1].readline()
        for connection, response in heavy:
            response.close()
            connection.close()
        assert eventually(lambda: at_rest(served))


@pytest.mark.slow
def test_a_dead_worker_is_replaced():
    with Served() as served:
        _, response = begun(served)
        for worker in workers(served):
            worker.kill()
        assert b"Run this instead" in response.read()
        assert served.ask("/export", {"n": 1}).status == 200


@pytest.mark.parametrize("how", [interrupt, subprocess.Popen.terminate, subprocess.Popen.kill])
@pytest.mark.slow
def test_no_process_is_left_behind(how):
    with Served() as served:
        _kept_open, left = begun(served), workers(served)
        values = served.stop(how)

    def gone(worker):
        return not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE

    assert left and eventually(lambda: all(map(gone, left)))
    assert values == "Only this computer can reach the page. Stop it with Ctrl-C.\n"
