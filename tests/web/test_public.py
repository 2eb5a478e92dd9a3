"""--public-url, through a proxy on loopback."""

import http.client
import re
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tile_export import export
from tile_export.web.public_url import PublicUrl

from .browsing import FILES, drop, saved
from .served import Served

PUBLIC = "https://makers.example"


class Proxy(BaseHTTPRequestHandler):
    """Passes on what is under /tools/tiles, with the server's own Host, as nginx does."""

    def forward(self):
        if not self.path.startswith("/tools/tiles"):
            self.server.strays.append(self.path)
            return self.send_error(404)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        headers = {key: text for key, text in self.headers.items() if key.lower() != "host"}
        behind = http.client.HTTPConnection(self.server.behind, timeout=60)
        behind.request(self.command, self.path.removeprefix(self.server.strips), body, headers)
        with behind.getresponse() as response, suppress(ConnectionError):
            self.send_response_only(response.status)
            for key, text in response.getheaders():
                if key != "transfer-encoding":
                    self.send_header(key, text)
            self.end_headers()
            while chunk := response.read1():
                self.wfile.write(chunk)
        behind.close()

    do_GET = do_POST = forward


def test_the_page_works_under_a_path_behind_a_proxy(visit):
    with ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        url = f"http://127.0.0.1:{proxy.server_port}/tools/tiles"
        with Served("--public-url", url) as served:
            proxy.behind, proxy.strays = served.address, []
            threading.Thread(target=proxy.serve_forever, daemon=True).start()
            own = export(clip=FILES / "sheet-outline.svg", edge=20).files[0]
            for proxy.strips, start in (("/tools/tiles", f"{url}/"), ("", url)):
                page = drop(visit("clip=A6&edge=20", url=start), FILES / "sheet-outline.svg")
                assert page.url.startswith(f"{url}/?")
                expect(page.locator("#presets img").first).not_to_have_js_property(
                    "naturalWidth", 0
                )
                assert saved(page).read_bytes() == own.read_bytes()
                page.close()
            proxy.shutdown()
            assert proxy.strays == [] and f"Anyone who can reach {url}/" in served.stop()


@pytest.mark.slow
def test_every_other_guard_is_kept():
    own = {"Origin": PUBLIC, "Referer": f"{PUBLIC}/tiles/?n=1", "Sec-Fetch-Site": "same-origin"}
    named = {**own, "Host": "makers.example"}
    cases = [
        (own, 200),
        (named, 200),
        ({}, 200),
        ({**own, "Host": "elsewhere.example"}, 403),
        ({**own, "Host": "elsewhere.example", "X-Forwarded-Host": "makers.example"}, 403),
        ({**named, "Origin": "http://makers.example"}, 403),
        ({**named, "Origin": f"{PUBLIC}:8443"}, 403),
        ({**named, "Referer": f"{PUBLIC}.elsewhere.example/"}, 403),
        ({**named, "Sec-Fetch-Site": "same-site"}, 403),
    ]
    with Served("--public-url", "HTTPS://Makers.example:443/tiles/") as served:
        for path in ("/upload", "/tiles/upload"):
            found = [served.ask(path, {"name": "a.svg"}, b"x", each).status for each, _ in cases]
            assert found == [status for _, status in cases]
        page = served.ask("/tiles/", headers={**named, "Sec-Fetch-Site": "cross-site"})
        assert page.status == 200 and "default-src" in page.getheader("Content-Security-Policy")
        assert not re.search(r'(src|href)="(/|\w+:)', page.body.decode())


def test_without_it_an_https_origin_is_refused(server):
    assert server.ask("/export", {"n": 0}, headers={"Origin": PUBLIC}).status == 403


@pytest.mark.parametrize(
    "url", ["makers.example/tiles", "ftp://a.example", "https://", "https://a.example:x/", "",
            "https://me@a.example/", "https://a.example/?n=1"]
)  # fmt: skip
def test_an_address_that_visitors_could_not_type_is_refused(run, url):
    result = run(["--serve", "--public-url", url])
    assert result.exit_code == 2 and "like https://example.org/tiles/" in result.stderr


def test_an_address_is_taken_as_a_browser_writes_it():
    assert str(PublicUrl.read("http://[::1]:8080")) == "http://[::1]:8080/"
    assert (
        PublicUrl.read("https://Bücher.example/a%20b//").origin == "https://xn--bcher-kva.example"
    )
