"""The nginx recipe of docs/page.md, run as it stands on loopback."""

import base64
import http.client
import json
import re
import socket
import subprocess
import time
from pathlib import Path

import pytest

from .served import ROOT, Served, eventually

pytestmark = pytest.mark.slow

(RECIPE,) = re.findall(r"(?s)```nginx\n(.*?)```", (ROOT / "docs" / "page.md").read_text("utf-8"))
KINDS = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
PASSWORD = {"Authorization": "Basic " + base64.b64encode(b"ada:secret").decode()}
LARGE = {"clip": "1500x1500", "format": "stl"}


def configured(port, behind):
    Path("users").write_text("ada:{PLAIN}secret\n")
    location = RECIPE.replace("127.0.0.1:8417", behind).replace(
        "/etc/nginx/tiles.htpasswd", "users"
    )
    folders = "".join(f"{kind}_temp_path {kind};" for kind in KINDS)
    Path("nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {}"
        f"http {{ access_log off; {folders} server {{ listen 127.0.0.1:{port}; {location} }} }}"
    )
    return ["-p", str(Path.cwd()), "-c", "nginx.conf", "-e", "stderr"]


def test_nothing_reaches_a_temporary_file_in_either_direction(program):
    nginx = program("nginx", "/usr/sbin/nginx")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]

    def ask(target, body=None, headers=PASSWORD):
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        connection.request("GET" if body is None else "POST", f"/tiles/{target}", body, headers)
        return connection.getresponse()

    def touched():
        """nginx deletes such a file as it opens it, but that still dates the folder."""
        return [Path(kind).stat().st_mtime_ns for kind in KINDS]

    with (
        Served("--public-url", f"http://127.0.0.1:{port}/tiles/") as served,
        subprocess.Popen([nginx, *configured(port, served.address)]) as proxy,
    ):
        try:
            assert eventually(Path("nginx.pid").exists)
            before, photo = touched(), bytes(5_000_000)
            assert ask("", headers={}).status == 401
            for body in (photo, iter([photo])):  # with its length, and in chunks
                value = json.load(ask("upload?name=a.jpg", body))["value"]
                assert value == served.upload("a.jpg", photo)
            download = ask("export?clip={clip}&format={format}".format(**LARGE))
            time.sleep(0.5)  # a slow visitor
            body = download.read()
            assert len(body) > 5_000_000 and body == served.ask("/export", LARGE).body
            assert touched() == before
        finally:
            proxy.terminate()
