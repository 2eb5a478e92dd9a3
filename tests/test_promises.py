"""What no release may change: the patch that a command gives, stored job files, and the names.

Never edit the values here, or the files in jobs/, to make a test pass. Add to them.
"""

import csv
import hashlib
import shlex
from pathlib import Path

import pytest

import tile_export
from tests.support.drawings import svg
from tile_export.options.recording import command
from tile_export.options.remedies import checked_job
from tile_export.options.request import Request

JOBS = Path(__file__).with_name("jobs")
HEART = tile_export.list_templates()["lightburn"].with_name("sheet-outline.svg")

PATCHES = [
    ({"n": 4, "clip": "300x300mm"}, "f0b620c17441"),
    ({"n": 4, "clip": "300x300mm", "seed": 1}, "1a8146b3bbf7"),
    ({"n": 3, "clip": "A4", "rotate": 20, "mirror": True}, "dc69ead6f8be"),
    ({"n": 3, "rotate": 5}, "a9ae6cc857c5"),
    ({"clip": "A4"}, "95e28c2e4e26"),
    ({"clip": "600x400", "edge": 7, "seed": 12345, "margin": 5}, "140a35b9d102"),
    ({"clip": "280x200", "border": "tray", "curve": "jigsaw"}, "76d98371aa42"),
    ({"clip": "2000x30", "edge": 3}, "1402fdbad5ec"),
    ({"clip": "20000x4", "edge": 5, "n": 25}, "a49016aefc96"),
    ({"clip": "circle:200", "edge": 4}, "afb3f4f46b81"),
    ({"clip": "hexagon:200", "border": "whole", "specter": True}, "3871e43ea7a4"),
    ({"clip": HEART, "edge": 5}, "37b91ff8c186"),
    ({"clip": HEART, "fit": "A3", "tile_width": "3cm"}, "59aede9e382d"),
    ({"clip": "A4", "tiles": 100}, "791f7cfb1a1b"),
    ({"clip": "A4", "tiling": "hat", "edge": 5}, "7d96b6ac5c70"),
    ({"clip": "A3", "tiling": "hats-in-turtles", "seed": 3}, "4ef22737b2a5"),
    ({"n": 9, "clip": "A5", "tiling": "2:3", "edge": 4}, "04cfe1339676"),
    ({"clip": "A4", "shift_x": -300, "shift_y": 12}, "25594d12ad7c"),
    ({"clip": "A4", "tiles": 60, "curve": "jigsaw"}, "48f9fdda3376"),
]


def fingerprint(path):
    with path.open(newline="") as file:
        rows = list(csv.reader(file))[1:]
    tiles = [f"{float(x):.3f} {float(y):.3f} {turn} {edge}" for x, y, turn, _, edge, *_ in rows]
    return hashlib.sha256(repr(tiles).encode()).hexdigest()[:12]


@pytest.mark.parametrize(("options", "expected"), PATCHES)
def test_a_command_keeps_its_patch(make, options, expected):
    assert fingerprint(make("csv,svg", **options)[0]) == expected


NUDGES = ["", "rotate(2e-13)", "scale(1.000000000000002)", "translate(1e-13 3e-13) rotate(-5e-13)"]
HOLES = "".join(f'<circle cx="{x}" cy="{y}" r="5"/>' for x in (50, 100) for y in (50, 100))
TRAY = {"border": "tray", "margin": 3}


@pytest.mark.slow
@pytest.mark.parametrize("turn", [0, 7, 45])
@pytest.mark.parametrize(
    ("body", "options"),
    [
        ('<path d="M0 0H200V150H140V50H60V150H0Z"/>', {}),
        ('<path d="M0 0H200V30H50V60H200V90H50V120H200V150H0Z"/>', {"margin": 4, "seed": 2}),
        ('<path d="M0 0H150A50 50 0 0 1 150 100H0A50 50 0 0 1 0 0Z"/>', {}),
        ('<path d="M0 0H150V150H0Z M60 60h30v30h-30z"/>', TRAY),
        (f'<rect width="150" height="150" rx="12"/>{HOLES}', TRAY),
    ],
)
def test_the_last_bits_of_an_outline_do_not_decide_its_patch(make, body, options, turn):
    files = [svg(f'<g transform="rotate({turn}) {nudge}">{body}</g>') for nudge in NUDGES]
    assert len({fingerprint(make("csv", clip=f, edge=4, **options)[0]) for f in files}) == 1


STORED = {
    "v1-cutting": (
        "--n 5 --edge 6mm --clip 150x100mm --seed 7 --rotate 15 --mirror --curve wave --depth 0.1 "
        "--margin 2mm --border trim --min-piece 0.25 --tabs 0.3mm --stroke '#0000ff' "
        "--stroke-width 0.05mm --frame-stroke '#00ff00' --tolerance 0.02mm --dxf-version R2010 "
        "--format dxf"
    ),
    "v1-pieces": "--clip circle:200mm --specter --pieces 7 --gap 3mm --kerf 0.2mm --format svg",
    "v1-poster": (
        "--clip 210x148mm --specter --color supertile --color-level 1 "
        "--palette '#ff0000,#0000ff,#ffd700' --bleed 3.175mm --crop-marks --dpi 40 --format png"
    ),
    "v1-floor": (
        "--tile-width 120mm --clip 1219.2x914.4mm --min-width 2mm --kerf 0.2mm --grout 3mm "
        "--stock 609.6x304.8mm --color map --motif dot,numbers --motif-stroke '#008000' "
        "--dxf-arcs --format dxf"
    ),
    "v1-paper": (
        "--n 3 --fit 297x420mm --pages 215.9x279.4mm --overlap 10mm --keypoints --outline "
        "--format pdf"
    ),
}


@pytest.mark.parametrize(("name", "flags"), STORED.items())
def test_a_stored_job_file_opens_whole(name, flags):
    job, notes = checked_job(Request.read(JOBS / f"{name}.toml", {}))
    assert shlex.split(command(job, job.formats[-1])) == shlex.split(f"tile-export {flags}")
    assert notes == []
    assert tile_export.export(template=JOBS / f"{name}.toml", format="pdf", dry_run=True).tiles


def test_the_public_names_remain():
    names = "Patch Report RequestError WriteError export list_templates supertile tile_count"
    names += " Rendering render"
    assert set(names.split()) <= set(tile_export.__all__) <= set(vars(tile_export))
