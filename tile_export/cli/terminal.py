"""The progress bar and the report, as people read them."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ..products.report import Report
from ..progress import listening

_DELAY, _REFRESH = 1.0, 0.1
_LISTED = 12


@contextmanager
def progress_bar() -> Iterator[None]:
    """Show progress on standard error, once the work has taken a second.

    A thread draws it, so that the clock also runs during steps that cannot count their work.
    """
    state = ("Starting", 0, 0)
    finished = threading.Event()

    def listen(stage: str, done: int, total: int) -> None:
        nonlocal state
        state = (stage, done, total)

    def draw() -> None:
        if finished.wait(_DELAY):
            return
        from tqdm import tqdm

        with tqdm(file=sys.stderr, leave=False, bar_format="{desc}") as bar:
            while not finished.wait(_REFRESH):
                bar.desc, bar.n, bar.total = state
                share = " {percentage:3.0f}%|{bar}|" if bar.total else ""
                bar.bar_format = "{desc}" + share + " {elapsed}"
                bar.refresh()

    thread = threading.Thread(target=draw, daemon=True)
    thread.start()
    try:
        with listening(listen):
            yield
    finally:
        finished.set()
        thread.join()


def _length(mm: float) -> str:
    return f"{mm / 1000:,.2f} m" if mm >= 1000 else f"{mm:.0f} mm"


def _count(number: int | None, thing: str) -> str:
    return f"1 {thing}" if number == 1 else f"{number:,} {thing}s"


def describe(report: Report) -> str:
    verb = "Would write" if report.dry_run else "Wrote"
    rows = [(verb, "standard output" if str(path) == "-" else str(path)) for path in report.files]
    if len(rows) > _LISTED:
        rows[2:-1] = [("", f"and {len(rows) - 3:,} more sheets")]
    origin = "loose" if report.n is None else f"n = {report.n}"
    rows.append(("Tiles", f"{report.tiles:,} ({origin})"))
    if report.pieces is not None and report.whole_pieces != report.tiles:
        whole = f", of which {report.whole_pieces:,} are whole" if report.whole_pieces else ""
        rows.append(("Pieces", f"{report.pieces:,}{whole}"))
    if report.shapes and report.whole_pieces:
        rows.append(("Whole", ", ".join(f"{name}: {n:,}" for name, n in report.shapes.items())))
    if report.edge_mm and report.page_mm:
        width, height = (f"{side:.1f}".removesuffix(".0") for side in report.page_mm)
        sheets = f", {report.sheets} sheets" if report.sheets > 1 else ""
        if report.stock_mm:
            stock = " x ".join(f"{side:.6g}" for side in report.stock_mm)
            sheets = f", from {_count(report.sheets, 'sheet')} of {stock} mm"
        pages = f", on {report.pages - 1} pages and a plan" if report.pages else ""
        rows += [
            ("Edge", f"{report.edge_mm:.4g} mm; a tile is {report.tile_width_mm:.4g} mm wide"),
            ("Page", f"{width} x {height} mm{sheets}{pages}"),
        ]
    if report.cut_length_mm is not None and report.travel_mm is not None:
        cut, travel = _length(report.cut_length_mm), _length(report.travel_mm)
        rows.append(("Cut", f"{cut} in {_count(report.paths, 'path')}, with {travel} of travel"))
    if report.motif_length_mm is not None:
        rows.append(("Marked", _length(report.motif_length_mm)))
    for colour, use in (report.colors or {}).items() if report.stock_mm else ():
        pieces = f"{use.whole:,} whole and {use.trimmed:,} trimmed, {use.area_mm2 / 1e6:.3g} sq m"
        rows.append((colour, f"{pieces}, on {_count(use.sheets, 'sheet')}"))
    if report.spares:
        rows.append(("Spares", f"{report.spares:,} of the whole pieces"))
    if report.grain_sheets is not None:
        more = (
            _count(report.grain_sheets, "more sheet") if report.grain_sheets else "no more sheets"
        )
        rows.append(("Grain", f"takes {more}"))
    if report.extent_mm:
        rows.append(("Extent", " x ".join(f"{side:.4g}" for side in report.extent_mm) + " mm"))
    if report.picture_dpi:
        rows.append(("Picture", f"{report.picture_dpi:.0f} dpi"))
    if report.advice:
        rows.append(("Next", report.advice))
    column = max(len(name) for name, _ in rows) + 2
    return "\n".join(f"{name:{column}}{text}" for name, text in rows)
