"""Measure the live page, on a server that this starts on loopback. Needs the test extra."""

import json
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import Page, sync_playwright

from tile_export import render
from tile_export.options.jobfile import listed_templates

DEFINING = "n=4&clip=300x300mm"
SEEDS, CLIENTS, ROUNDS, REQUESTS = range(1, 16), 20, 6, 4
#: What was measured, the result, the target, and whether that was met.
Row = tuple[str, str, str, bool]

# From an edit until a picture of it has been painted, and until the pieces are counted and nested.
_CHANGE = """async ([key, value]) => {
  const box = document.querySelector(`[name=${key}]`), preview = document.querySelector("#preview");
  const frame = () => new Promise(requestAnimationFrame), began = performance.now();
  const before = preview.firstChild;
  box.value = value;
  box.dispatchEvent(new Event("input", {bubbles: true}));
  do await frame(); while (preview.firstChild === before && preview.ariaBusy === "true");
  await frame();
  const took = performance.now() - began;
  while (preview.ariaBusy === "true") await frame();
  const whole = performance.now() - began;
  if (preview.firstChild === before) throw new Error(document.querySelector("#stale").textContent);
  await new Promise(resolve => setTimeout(resolve, 500));
  return [took, whole];
}"""
_ZOOM = """async () => {
  const preview = document.querySelector("#preview"), times = [];
  for (let step = 0; step < 120; step++) {
    const wheel = {deltaY: step % 40 < 20 ? -20 : 20, clientX: 600, clientY: 400, cancelable: true};
    preview.dispatchEvent(new WheelEvent("wheel", wheel));
    times.push(await new Promise(requestAnimationFrame));
  }
  return 119_000 / (times.at(-1) - times[0]);
}"""


@contextmanager
def serving() -> Iterator[tuple[str, psutil.Process]]:
    command = [sys.executable, "-m", "tile_export", "--serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert server.stdout is not None
        try:
            yield server.stdout.readline().decode().strip(), psutil.Process(server.pid)
        finally:
            server.terminate()


def get(url: str, target: str) -> bytes:
    connection = HTTPConnection(urlsplit(url).netloc, timeout=120)
    connection.request("GET", target)
    body = connection.getresponse().read()
    connection.close()
    return body


def previewed(url: str, settings: str) -> dict[str, str]:
    lines = get(url, f"/preview?{settings}").splitlines()
    return {key: value for line in lines for key, value in json.loads(line).items()}


def seconds(action: Callable[[int], object], seed: int) -> float:
    start = time.perf_counter()
    action(seed)
    return time.perf_counter() - start


def preview(url: str) -> Row:
    def served(seed: int) -> None:
        assert "svg" in previewed(url, f"{DEFINING}&seed={seed}")

    def direct(seed: int) -> None:
        render(n=4, clip="300x300mm", seed=seed)

    for seed in SEEDS:
        served(seed + 100)
        direct(seed + 100)
    pairs = [(seconds(served, seed), seconds(direct, seed)) for seed in SEEDS]
    ours, peer = (statistics.median(side) for side in zip(*pairs, strict=True))
    result = f"{ours:.3f} s, {ours / peer:.2f} times a warm `render`"
    return "A preview of the defining sheet", result, "<= 1.5 times", ours <= 1.5 * peer


def opened(page: Page, url: str) -> None:
    """With its thumbnails, which are drawn only once."""
    page.goto(url)
    page.wait_for_selector("#preview[aria-busy=false]")
    page.wait_for_timeout(200)
    while page.locator("img[data-src]:not([src])").evaluate_all(
        "all => all.some(each => each.offsetParent && !each.closest('details'))"
    ):
        page.wait_for_timeout(200)


def changes(page: Page, url: str) -> Iterator[Row]:
    queries = {"the defining sheet": DEFINING}
    queries |= {f"`{name}`": f"template={name}" for name in listed_templates()}
    for what, query in queries.items():
        opened(page, f"{url}?{query}")
        # Loose tiles and cutters have no seed.
        key, step = ("gap", 0.1) if page.is_disabled("[name=seed]") else ("seed", 1)
        times = [page.evaluate(_CHANGE, [key, f"{each * step:g}"]) for each in range(2, 9)]
        took, whole = (statistics.median(each) / 1000 for each in zip(*times, strict=True))
        result = f"{took:.2f} s" + (f"; complete in {whole:.1f} s" if whole > 1.5 * took else "")
        yield f"From a keystroke to the picture of {what}", result, "<= 0.3 s", took <= 0.3


def in_a_browser(url: str) -> Iterator[Row]:
    if not (path := shutil.which("chromium")):
        return
    with sync_playwright() as playwright:
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        page = playwright.chromium.launch(executable_path=path, args=[offline]).new_page()
        yield from changes(page, url)
        opened(page, f"{url}?clip=1000x1000&edge=5&specter=true")
        rate = page.evaluate(_ZOOM)
        yield "Zooming 5,000 curved tiles", f"{rate:.0f} frames a second", ">= 30", rate >= 30


def crowd(url: str, server: psutil.Process) -> Iterator[Row]:
    seeds = range(CLIENTS)
    right = [render(clip="A4", specter=True, seed=seed).to_bytes("dxf") for seed in seeds]

    def client(seed: int) -> int:
        settings = f"clip=A4&specter=true&seed={seed}"
        wrong = 0
        for _ in range(REQUESTS // 2):
            wrong += get(url, f"/export?{settings}&format=dxf") != right[seed]
            shown = previewed(url, settings)
            wrong += f"--seed {seed} " not in shown.get("svg", "")
        return wrong

    wrong, sizes = 0, []
    for _ in range(ROUNDS):
        with ThreadPoolExecutor(CLIENTS) as clients:
            wrong += sum(clients.map(client, seeds))
        sizes.append(sum(each.memory_info().rss for each in (server, *server.children())) / 1e6)
    count = ROUNDS * CLIENTS * REQUESTS
    yield f"{CLIENTS} clients at once", f"{wrong} of {count} replies wrong", "0", not wrong
    early, late = sizes[ROUNDS // 2 - 1], sizes[-1]
    result = f"{early:.0f} MB half way, {late:.0f} MB at the end"
    yield "The memory of all its processes", result, "within 5%", late <= 1.05 * early


def main() -> None:
    print("| What | Result | Target | Met |\n|---|---|---|---|")
    with serving() as (url, server):
        for *cells, met in (preview(url), *in_a_browser(url), *crowd(url, server)):
            print("|", " | ".join(map(str, cells)), "|", "yes" if met else "**no**", "|")
    print(f"\nLoad average: {psutil.getloadavg()[1]:.1f}, on {psutil.cpu_count()} cores.")


if __name__ == "__main__":
    main()
