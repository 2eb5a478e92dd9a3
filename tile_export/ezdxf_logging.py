"""Keep the log messages of ezdxf about our own work off the screen."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_quiet = ContextVar("quiet", default=False)
logging.getLogger("ezdxf").addFilter(lambda _: not _quiet.get())


@contextmanager
def quiet_ezdxf() -> Iterator[None]:
    """Drop its messages within this block. Those of other threads still pass."""
    token = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(token)
