"""Count what fits on sheets, and time it, beside Sparrow and the last release.

Times are the CPU times of whole commands. Needs os.wait4, so Linux or macOS.
"""

import argparse
import importlib
import importlib.util
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import ezdxf.path
import shapely
from ezdxf.filemanagement import readfile

HERE = Path(__file__).resolve().parent.parent
GAP = 2.0
#: The tile, the sheet, and the fewest tiles that it has to hold.
SHEETS = (
    ("--curve jigsaw --edge 10mm", (300, 200), 41),
    ("--curve bump --edge 10mm", (300, 200), 45),
    ("--tile-width 150mm", (600, 400), 21),
)
SECONDS = 2.0
FLOOR = "--clip 3x2m --tile-width 150mm --grout 3mm --color map --stock 600x400mm"
#: Slow jobs, and how many times as fast as the release each should be.
SLOW_JOBS = {
    "--template floor --tiling hat --curve bump --grain": 2.5,
    "--tiling turtle --clip circle:427 --edge 9.4 --grout 0.3 --kerf 0.1 --pieces fill": 2.5,
    "--clip A4 --tiling hat --curve jigsaw --tiles 100 --grout 0.3": 2.5,
}
JOBS = (
    *SLOW_JOBS,
    "--template floor",
    "--clip 2440x1220 --pieces 10 --tile-width 12mm",
    "--clip 500x400 --tiles 500 --curve jigsaw",
    "--clip 500x400 --edge 8 --curve jigsaw --kerf 0.2 --stock 300x200",
    "--clip 4020x4020mm --grout 1mm --color map --stock 600x400mm --format dxf",
    *(
        f"--clip 900x600mm --pieces fill --kerf 0.2mm --curve {each}"
        for each in ("straight", "bump", "jigsaw")
    ),
    *(
        f"{FLOOR} --curve {each}{margin}"
        for each in ("straight", "bump", "jigsaw")
        for margin in ("", " --stock-margin 0")
    ),
)


@dataclass(frozen=True)
class Result:
    seconds: float
    pieces: int
    sheets: int
    edge: float
    #: The pieces on the first sheet, if that is a DXF.
    first: list[shapely.Polygon]


def outlines(path: str) -> list[shapely.Polygon]:
    lines = map(ezdxf.path.make_path, readfile(path).modelspace().query("*[layer=='pieces']"))
    return [shapely.Polygon([(each.x, each.y) for each in line.flattening(0.01)]) for line in lines]


def run_once(checkout: Path, arguments: str) -> Result:
    command = [sys.executable, "-m", "tile_export", *arguments.split(), "--json", "-o", "sheet"]
    with tempfile.TemporaryDirectory() as folder:
        settings = os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
        process = subprocess.Popen(
            command, cwd=folder, env=settings, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        assert process.stdout
        text = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"Failed in {checkout}: {arguments}")
        report = json.loads(text)
        path = Path(folder, report["files"][0])
        first = outlines(str(path)) if path.suffix == ".dxf" else []
    seconds = usage.ru_utime + usage.ru_stime
    return Result(seconds, report["pieces"], report["sheets"], report["edge_mm"], first)


def median_runs(arguments: str, release: Path | None, repeats: int) -> list[Result]:
    """This checkout's run of median time, and then the release's. The two take turns."""
    checkouts = [HERE, release] if release else [HERE]
    rounds = [[run_once(each, arguments) for each in checkouts] for _ in range(repeats)]
    runs = zip(*rounds, strict=True)
    return [sorted(each, key=lambda run: run.seconds)[repeats // 2] for each in runs]


def sparrow(tile: shapely.Polygon, count: int, size: tuple[int, int], seconds: int) -> str:
    """Sparrow shortens a strip of the sheet's height, so its count is scaled to the length."""
    if not seconds or not importlib.util.find_spec("spyrrow"):
        return "not run"
    spyrrow = importlib.import_module("spyrrow")
    item = spyrrow.Item("tile", list(tile.exterior.coords), count, allowed_orientations=None)
    # Sparrow keeps the gap from the strip's edges too.
    strip = spyrrow.StripPackingInstance("sheet", size[1] + 2 * GAP, [item])
    settings = spyrrow.StripPackingConfig(
        total_computation_time=seconds, min_items_separation=GAP, num_workers=1, seed=0
    )
    length = strip.solve(settings).width - 2 * GAP
    return f"{count * size[0] / length:.1f} in {seconds} s"


def three_sheets(release: Path | None, repeats: int, seconds: int) -> None:
    print("| Tile | Sheet | As | Tiles | Time | Target | Met | Release | Sparrow |")
    print("|---" * 9 + "|")
    for tile, size, least in SHEETS:
        sheet = "{}x{}mm".format(*size)
        for name, job in (
            ("--pieces fill", f"--clip {sheet} --pieces fill"),
            ("--stock", f"--n 3 --stock {sheet} --stock-margin 0"),
        ):
            ours, *others = median_runs(f"{job} {tile} --format dxf", release, repeats)
            count = len(ours.first)
            met = "yes" if count >= least and ours.seconds <= SECONDS else "**no**"
            before = "".join(f"{len(each.first)} in {each.seconds:.2f} s" for each in others)
            peer = "" if name == "--stock" else sparrow(ours.first[0], count + 1, size, seconds)
            print(
                f"| `{tile}` | {sheet} | `{name}` | {count} | {ours.seconds:.2f} s "
                f"| {least} in {SECONDS:g} s | {met} | {before} | {peer} |",
                flush=True,
            )


def whole_jobs(release: Path | None, repeats: int, only: str) -> None:
    def cell(run: Result) -> str:
        return f"{run.pieces:,} on {run.sheets} in {run.seconds:.2f} s"

    print("| Job | Pieces on sheets | Release | Times as fast | Target | Met | Material and edge |")
    print("|---" * 7 + "|")
    for arguments in (each for each in JOBS if only in each):
        ours, *others = median_runs(arguments, release, repeats)
        cells = [f"`{arguments}`", cell(ours)]
        for before in others:
            ratio, target = before.seconds / ours.seconds, SLOW_JOBS.get(arguments)
            met = ("yes" if ratio >= target else "**no**") if target else ""
            as_good = ours.sheets <= before.sheets and ours.pieces >= before.pieces
            result = "as good" if as_good and ours.edge == before.edge else "**worse**"
            cells += [cell(before), f"{ratio:.1f}", str(target or ""), met, result]
        print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", type=Path, metavar="DIR", help="a checkout of commit f5d7a45")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each; the median counts")
    parser.add_argument(
        "--sparrow", type=int, default=40, metavar="SECONDS", help="for each sheet; 0 for none"
    )
    parser.add_argument("--only", default="", help="only the whole jobs that hold this text")
    given = parser.parse_args()
    release = given.release and given.release.resolve()
    if not given.only:
        three_sheets(release, given.repeats, given.sparrow)
        print()
    whole_jobs(release, given.repeats, given.only)


if __name__ == "__main__":
    main()
