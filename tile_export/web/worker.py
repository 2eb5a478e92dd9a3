"""A worker process: tasks in on standard input, replies out on standard output."""

import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
import warnings
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from .. import limits
from ..diagnostics import Refusal, diagnostic
from ..progress import listening
from .protocol import UPDATE, Reply, Task
from .tasks import TASKS
from .wording import CANCELLED, refusal

_UPDATE_SECONDS = 0.15
# A process keeps much of the memory that it has once used.
_BLOATED_BYTES = 400_000_000


class _Cancelled(BaseException):
    """Not an Exception, so that nothing on the way mistakes it for a fault in a file."""


def _limit_memory() -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (limits.SERVED_MEMORY, limits.SERVED_MEMORY))


def _peak_memory() -> int:
    """The most bytes that this process has held, or 0 where the system does not say."""
    # On Linux, ru_maxrss starts at the peak of the server that started this process.
    with suppress(OSError, IndexError):
        return int(Path("/proc/self/status").read_bytes().split(b"VmHWM:")[1].split()[0]) * 1024
    with suppress(ImportError):
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak * (1 if sys.platform == "darwin" else 1024)
    return 0


class _Worker:
    def __init__(self, replies: BinaryIO) -> None:
        self._replies = replies
        self._queue, self._cancelled = queue.SimpleQueue[Task](), threading.Event()
        self._last_update = 0.0

    def _listen(self) -> None:
        """However the server ends, its pipe closes, and then so does this process."""
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                task = pickle.load(sys.stdin.buffer)
                if task.name == "cancel":
                    self._cancelled.set()
                else:
                    self._cancelled.clear()
                    self._queue.put(task)
        os._exit(0)

    def _send(self, reply: Reply) -> None:
        self._replies.write(reply.packed())
        self._replies.flush()

    def _notify(self, **fields: object) -> None:
        self._send(Reply.of(UPDATE, **fields))

    def _progress(self, stage: str, done: int, total: int) -> None:
        if self._cancelled.is_set():
            raise _Cancelled
        if time.monotonic() > self._last_update + _UPDATE_SECONDS:
            self._last_update = time.monotonic()
            self._notify(stage=stage, done=done, total=total)

    def _answer(self, task: Task) -> Reply:
        self._last_update = time.monotonic()
        try:
            with listening(self._progress):
                return TASKS[task.name](task, self._notify)
        except _Cancelled:
            return CANCELLED
        except Refusal as fault:
            return refusal(400, fault.diagnostic, dict(task.query).get("make", ""))
        except Exception as fault:
            if isinstance(fault, MemoryError) or "bad_alloc" in str(fault):
                os._exit(1)  # the server says why, as for any worker that it loses
            traceback.print_exc()
            text = "This failed through a fault in tile-export. Its terminal has more."
            return refusal(500, diagnostic("internal-error", None, text))

    def work(self) -> None:
        threading.Thread(target=self._listen, daemon=True).start()
        while True:
            reply = self._answer(self._queue.get())
            self._send(replace(reply, bloated=_peak_memory() > _BLOATED_BYTES))


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _limit_memory()
    warnings.filterwarnings("ignore", module=r"PIL\.")
    # Whatever a library prints must not get among the replies.
    own = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with suppress(BrokenPipeError):
        _Worker(own).work()
    os._exit(0)
