"""Every server here is started by the test, on loopback."""

import pytest
from playwright.sync_api import sync_playwright

from .browsing import settled
from .served import Served


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "visit" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Served(folder=tmp_path_factory.mktemp("served")) as served:
        yield served


@pytest.fixture(scope="package")
def browser(program):
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        # No name is looked up, so nothing but the test's own server can be reached.
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield playwright.chromium.launch(executable_path=path, args=[offline])


@pytest.fixture
def visit(browser, server):
    contexts, faults = [], []

    def open_page(query="", url=server.url, **device):
        contexts.append(browser.new_context(**device))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda fault: faults.append(fault))
        page.on("console", lambda note: "Policy" in note.text and faults.append(note.text))
        page.goto(f"{url}?{query}".rstrip("?"))
        return settled(page)

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
