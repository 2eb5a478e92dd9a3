"""Standard output and standard error, either of which may be closed or full."""

import os
import sys
from contextlib import suppress
from typing import TextIO

import click

from ..diagnostics import WriteError


def abandon(stream: TextIO | None) -> None:
    """Point a broken stream at the null device, or Python would fail to flush it at exit."""
    with suppress(OSError, ValueError):
        if stream is not None:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def print_status(text: str) -> None:
    """Print on standard error, and carry on if that is closed."""
    try:
        click.echo(text, err=True)
    except (OSError, ValueError):
        abandon(sys.stderr)


def print_result(text: str) -> None:
    """Print on standard output, and fail if that is closed, since a program waits for it."""
    try:
        if sys.stdout is None:
            raise OSError("It is closed")
        click.echo(text)
    except OSError as fault:
        raise WriteError(f"Cannot write to standard output: {fault.strerror or fault}.") from fault


def on_a_terminal() -> bool:
    return sys.stderr is not None and not sys.stderr.closed and sys.stderr.isatty()
