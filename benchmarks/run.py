"""Measure whole processes beside their peers, and print each result with its target.

Needs os.wait4, so Linux or macOS. A peer that is not installed is reported as such.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from peers import loose_edges, octave_script, perforated

Command = list[str]
PEERS = [sys.executable, str(Path(__file__).resolve().with_name("peers.py"))]


@dataclass(frozen=True)
class Row:
    job: str
    ours: Command
    peer_name: str = ""
    #: None if the peer is not installed.
    peer: Command | None = None
    #: The target: at least this many times faster, at most this many times as long, or under
    #: this many MB.
    faster: float | None = None
    as_long: float | None = None
    megabytes: float | None = None


def ours(arguments: str) -> Command:
    return [sys.executable, "-m", "tile_export", *arguments.split()]


def python(code: str) -> Command:
    return [sys.executable, "-c", code]


def measure(command: Command, cpu: bool = False) -> tuple[float, float]:
    """Seconds and peak MB. Output files are then removed, so each run starts alike."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = usage.ru_utime + usage.ru_stime if cpu else time.perf_counter() - start
    if status:
        sys.exit(f"Failed: {' '.join(command)}")
    for path in Path().iterdir():
        if not path.name.startswith("given"):
            path.unlink()
    return seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def rows(script: Path | None, vpype: str | None) -> Iterator[Row]:
    def command(
        arguments: str, peer: str = "", with_: Command | None = None, **target: float
    ) -> Row:
        return Row(f"`{arguments}`", ours(arguments), peer, with_, **target)

    octave = unsaved = None
    if script and shutil.which("octave"):
        text = octave_script(script, 7)
        # MATLAB's save writes a binary file. Octave's would write text, which is much slower.
        Path("given_saved.m").write_text(text.replace("save(", "save('-v6',"), "utf-8")
        Path("given.m").write_text(text.replace("save(", "% save("), "utf-8")
        octave, unsaved = (["octave", "-qf", name] for name in ("given_saved.m", "given.m"))
    build = "import tile_export; tile_export.supertile({})"
    yield Row("`supertile(7)`", python(build.format(7)), "The script in Octave", unsaved, faster=20)
    yield command("--n 7 --format mat", "The same, saving with `-v6`", octave, faster=4)
    yield Row("`supertile(8)`", python(build.format(8)), megabytes=900)

    plain = [*PEERS, "svgwrite_polygons", "plain.svg"]
    yield command("--n 6 --color orientation", "One svgwrite polygon a tile", plain, faster=12)

    poster = "--n 5 --edge 2mm --specter --color orientation"
    measure(ours(f"{poster} -o given-poster.svg"))
    convert = python("import cairosvg; cairosvg.svg2pdf(url='given-poster.svg', write_to='a.pdf')")
    yield command(f"{poster} --format pdf", "CairoSVG, from our SVG", convert, faster=8)

    sheet = "--clip 900x900mm --edge 5mm"
    measure(ours(f"{sheet} -o given-routed.svg"))
    loose_edges("given-routed.svg", "given-loose.svg")
    steps = "read given-loose.svg linemerge linesort --two-opt write sorted.svg"
    sort = [vpype, *steps.split()] if vpype else None
    yield command(sheet, "vpype `linemerge linesort --two-opt`", sort, faster=6)

    imports = python("import numpy, ezdxf, shapely")
    defining = "--n 4 --format dxf --clip 300x300mm"
    yield command(defining, "Importing numpy, ezdxf and shapely", imports, as_long=1.5)
    curved = f"{sheet} --specter"
    yield command(f"{curved} --format dxf", "The same as SVG", ours(curved), as_long=1.5)
    yield command("--n 6 --format dxf", megabytes=400)
    for holes in (98, 980):
        Path(f"given-{holes}.svg").write_text(perforated(holes), "utf-8")
    few, many = (
        f"--clip given-{holes}.svg --border tray --margin 3 --edge 4" for holes in (98, 980)
    )
    yield Row("A tray with 980 holes", ours(many), "With 98", ours(few), as_long=13)
    yield command("--clip 2846x2846mm --edge 5mm", "A tenth of the tiles", ours(sheet), as_long=13)
    for extra in (
        "--motif arcs,numbers",
        "--grout 1mm --kerf 0.2mm --format dxf",
        "--grout 1mm --color map --stock 600x400mm --format dxf",
        "--format stl",
        "--color map --format 3mf",
    ):
        # About 20,000 pieces and 2,000.
        large, small = (f"--clip {side}x{side}mm {extra}" for side in (4020, 1250))
        yield command(large, "A tenth of the pieces", ours(small), as_long=13)
    for kind in ("svg", "3mf"):
        # About 20,000 holes and 2,000.
        large, small = (f"--clip {side}x{side} --edge 5 --format {kind}" for side in (2025, 640))
        lattice = f"{large} --lattice 1"
        yield command(lattice, "With `--grout 1`", ours(f"{large} --grout 1"), as_long=2)
        yield command(lattice, "A tenth of the holes", ours(f"{small} --lattice 1"), as_long=12)
    # Hats with these edges have the area of the default tile with edges of 5 mm.
    hats = "--clip 900x900mm --edge 3.845mm --tiling hat"
    yield command(hats, "As many of the default tile", ours(sheet), as_long=1.3)
    yield command(f"--n 20 {hats}", "The same from the smallest n", ours(hats), as_long=1.05)

    measure([*PEERS, "photograph", "given-photo.jpg"])
    mosaic = "--clip 1110x740mm --format pdf --color picture --picture given-photo.jpg --edge"
    plain_map = ours("--clip 1110x740mm --format pdf --color map --edge 1")
    name = "A mosaic of {} tiles from 24 megapixels"
    yield Row(name.format("100,000"), ours(f"{mosaic} 1"), "`--color map`", plain_map, as_long=3)
    yield Row(name.format("100,000"), ours(f"{mosaic} 1"), megabytes=1000)
    tenth = ours(f"{mosaic} 1")
    yield Row(
        name.format("a million"), ours(f"{mosaic} 0.316"), "A tenth of the tiles", tenth, as_long=13
    )
    measure([*PEERS, "silhouette", "given-shape.jpg"])
    yield Row(
        "Tracing 24 megapixels as `--clip`",
        ours("--clip given-shape.jpg --fit 600x400"),
        "Its mosaic",
        ours("--clip 600x400 --color picture --picture given-shape.jpg"),
        as_long=3,
    )
    window = "--clip 300x300mm --edge 4mm"
    yield command(f"--n 20 {window}", "The same from `--n 4`", ours(f"--n 4 {window}"), as_long=1.5)
    for arguments in ("--n 7 --color orientation", "--n 8 --format csv", "--n 8 --outline"):
        yield command(arguments, megabytes=1073)


def cells(row: Row, repeats: int, cpu: bool) -> list[str]:
    commands = [row.ours, row.peer] if row.peer else [row.ours]
    runs = [[measure(command, cpu) for command in commands] for _ in range(repeats)]
    seconds = [statistics.median(run[side][0] for run in runs) for side in range(len(commands))]
    peak = max(run[0][1] for run in runs)
    peer = f"{row.peer_name}: {seconds[1]:.2f} s" if row.peer else row.peer_name
    if row.megabytes:
        result, target, met = f"{peak:.0f} MB", f"< {row.megabytes} MB", peak < row.megabytes
    elif not row.peer:
        return [row.job, f"{seconds[0]:.2f} s", peer, "peer not installed", "", ""]
    elif row.faster:
        ratio = seconds[1] / seconds[0]
        result, target, met = f"{ratio:.1f} times faster", f">= {row.faster}", ratio >= row.faster
    else:
        ratio, most = seconds[0] / seconds[1], row.as_long or 0
        result, target, met = f"{ratio:.1f} times as long", f"<= {most}", ratio <= most
    return [row.job, f"{seconds[0]:.2f} s", peer, result, target, "yes" if met else "**no**"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--script", type=Path, help="the paper's TileOneOne.m, to run in Octave")
    parser.add_argument("--vpype", default="vpype", help="the vpype command")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each; the median counts")
    parser.add_argument("--only", default="", help="only the jobs whose names hold this text")
    parser.add_argument("--cpu", action="store_true", help="CPU times, for a busy machine")
    given = parser.parse_args()
    script, vpype = given.script and given.script.resolve(), shutil.which(given.vpype)
    vpype = vpype and str(Path(vpype).absolute())
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        print("| Job | Time | Peer | Result | Target | Met |\n|---|---|---|---|---|---|")
        for row in rows(script, vpype):
            if given.only in row.job:
                print("|", " | ".join(cells(row, given.repeats, given.cpu)), "|", flush=True)


if __name__ == "__main__":
    main()
