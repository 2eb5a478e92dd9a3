"""Windows, and a computer without a display, by simulation."""

import os
import signal
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

from .served import ROOT, Served, eventually, interrupt

# The first three connections fail as they are accepted, and asyncio's server then does as the
# proactor loop's does.
PROACTOR = """
import asyncio.selector_events, socket
accept, resets = socket.socket.accept, [3]
def failing(listener):
    connection, address = accept(listener)
    if resets[0]:
        resets[0] -= 1
        connection.close()
        raise OSError(22, "The specified network name is no longer available")
    return connection, address
def closing(loop, factory, listener, *rest, serve=asyncio.SelectorEventLoop._accept_connection):
    try:
        serve(loop, factory, listener, *rest)
    except OSError:
        loop._stop_serving(listener)
socket.socket.accept, asyncio.SelectorEventLoop._accept_connection = failing, closing
"""
posix = pytest.mark.skipif(os.name != "posix", reason="it simulates with POSIX's means")


@posix
@pytest.mark.slow
def test_connections_that_are_reset_at_once_leave_it_listening():
    with Served(before=PROACTOR) as served:
        for _ in range(3):
            with pytest.raises(ConnectionError):
                served.ask("/")
        assert served.ask("/export", {"n": 0}).status == 200


@pytest.mark.slow
def test_these_tests_are_collected_without_the_signals_that_windows_lacks():
    code = (
        "import asyncio, signal, sys, psutil, pytest\n"
        "for name in ('SIGKILL', 'SIGHUP'): vars(signal).pop(name, None)\n"
        "sys.exit(pytest.main(['tests/web', '--collect-only', '-n0', '-p', 'no:cacheprovider']))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout


def test_on_windows_a_server_is_stopped_by_ctrl_break(monkeypatch):
    monkeypatch.setattr(signal, "CTRL_BREAK_EVENT", 1, raising=False)
    interrupt(process := Mock())
    process.send_signal.assert_called_once_with(1)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.slow
def test_no_text_browser_is_started(monkeypatch, tmp_path):
    for name in ("lynx", "www-browser", "firefox"):
        Path(name).write_text(f'#!/bin/sh\necho "{name} $1" >> {tmp_path}/opened\n')
        Path(name).chmod(0o755)
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("TERM", "xterm")
    waiting = (
        "from tile_export.web import server\n"
        "def opening(url, real=server._open_browser): real(url); print('tried', flush=True)\n"
        "server._open_browser = opening"
    )
    with Served(browser=True, before=waiting) as served:
        assert served.process.stdout.readline() == "tried\n"
    assert not Path("opened").exists()
    monkeypatch.setenv("BROWSER", "firefox")
    with Served(browser=True) as served:
        assert eventually(lambda: Path("opened").exists() and Path("opened").read_text())
    assert Path("opened").read_text() == f"firefox {served.url}\n"
