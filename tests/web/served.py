"""The command with --serve, and plain requests to it."""

import http.client
import json
import signal
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import tile_export

ROOT = Path(tile_export.__file__).parents[1]


def eventually(holds):
    for _ in range(400):
        if holds():
            return True
        time.sleep(0.05)
    return False


def interrupt(process):
    """As from the keyboard. Windows can send another process only Ctrl-Break."""
    process.send_signal(getattr(signal, "CTRL_BREAK_EVENT", signal.SIGINT))


class Served:
    def __init__(self, *arguments, folder=".", before="", browser=False):
        """`before` is Python to run in the server first."""
        code = f"import sys; sys.path.insert(0, {str(ROOT)!r}); from tile_export import cli, limits"
        command = [sys.executable, "-c", f"{code}\n{before}\ncli.main()", "--serve"]
        command += [] if browser else ["--no-browser"]
        self.folder = Path(folder)
        self.process = subprocess.Popen(
            [*command, "--port", "0", *arguments],
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self.url = self.process.stdout.readline().strip()
        assert self.url, self.process.communicate()[1]
        self.address = urlsplit(self.url).netloc

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.returncode is None:
            self.stop()

    def stop(self, how=interrupt):
        """Returns what it said."""
        how(self.process)
        return self.process.communicate(timeout=20)[1]

    def send(self, path, query=(), body=None, headers=None):
        connection = http.client.HTTPConnection(self.address, timeout=120)
        target = f"{path}?{urlencode(query)}"
        connection.request("GET" if body is None else "POST", target, body, headers or {})
        return connection

    def ask(self, *arguments, **more):
        connection = self.send(*arguments, **more)
        response = connection.getresponse()
        response.body = response.read()
        connection.close()
        return response

    def preview(self, **query):
        """All its messages as one."""
        lines = self.ask("/preview", query).body.splitlines()
        return {key: value for line in lines for key, value in json.loads(line).items()}

    def upload(self, name, data):
        return json.loads(self.ask("/upload", {"name": name}, data).body)["value"]
