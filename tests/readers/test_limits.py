"""Files that are too large, endless, of another kind, or damaged."""

import contextlib
import gzip
import random
import re
from pathlib import Path

import pytest

from tests.support.drawings import dxf, sheet_in, svg
from tile_export import RequestError, export
from tile_export.readers.sheet import read_sheet


def named(name, data):
    Path(name).write_bytes(data)
    return name


def endless(space):
    space.doc.blocks.new("a").add_blockref("a", (1, 0))
    space.add_blockref("a", (0, 0))


def multiplying(space):
    space.doc.blocks.new("0")
    for level in range(1, 10):
        block = space.doc.blocks.new(str(level))
        for _ in range(10):
            block.add_blockref(str(level - 1), (0, 0))
    space.add_blockref("9", (0, 0))


def repeating(space):
    space.doc.blocks.new("a").add_line((0, 0), (1, 0))
    space.add_blockref("a", (0, 0)).grid((30_000, 30_000), (1, 1))


def elsewhere(space):
    space.doc.add_xref_def("other.dxf", "other")
    space.add_blockref("other", (0, 0))


def scribble():
    draw = random.Random(0).randrange
    return svg(f'<polygon points="{" ".join(str(draw(200)) for _ in range(6000))}"/>')


REFUSED = {
    "5,000,000 bytes|10,000,000 bytes": lambda: named("a.svgz", gzip.compress(b" " * 20_000_000)),
    "compressed, and damaged": lambda: named("a.svgz", gzip.compress(b"<svg/>")[:-9]),
    "cross or crowd": scribble,
    "500,000 points": lambda: svg('<circle r="1e9"/>' * 9),
    "curves need more": lambda: svg(
        '<clipPath id="b"><circle r="1e9"/></clipPath><clipPath id="a" clip-path="url(#b)">'
        '<circle r="90"/></clipPath><rect width="50" height="50" clip-path="url(#a)"/>'
    ),
    "limit of work": lambda: svg(
        f"<style>{'g ' * 20}a{{fill:red}}</style>{'<g>' * 60}<a/>{'</g>' * 60}"
    ),
    "holds itself": lambda: dxf(endless),
    "20,000 elements": lambda: dxf(multiplying),
    "limit of 20,000": lambda: dxf(repeating),
    "not in the file": lambda: dxf(elsewhere),
    "it is empty": lambda: named("a.dxf", b""),
    "no lines": lambda: dxf(lambda space: space.add_text("hello")),
    "not valid DXF": lambda: named("a.dxf", dxf(repeating).read_bytes()[:9000]),
    "this is a PDF": lambda: named("a.svg", b"%PDF-1.5"),
    "this is a DWG": lambda: named("a.dxf", b"AC1032\0\0"),
    "within each other": lambda: svg(
        "".join(
            f'<rect x="-{x}" y="-{x}" width="{2 * x}" height="{2 * x}" fill="none" stroke="red"/>'
            for x in range(1, 1200)
        )
    ),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_is_refused_with_its_cause(cause):
    with pytest.raises(RequestError, match=f"^--clip .*({cause})"):
        export(clip=REFUSED[cause]())


def mutated(data, generator):
    words = re.split(rb"([\s\"<>=,()]+)", data)
    odd = [b"", b"0", b"-1", b"1e308", b"1e-300", b"nan", b"50%", b"none", b"x", b"\xff", b"99999"]
    # A DXF's entities come last.
    start = words.index(b"ENTITIES") if b"ENTITIES" in words else 0
    for _ in range(generator.randint(1, 3)):
        at = generator.randrange(start, min(start + 400, len(words)), 2)
        words[at] = generator.choice([*odd, generator.choice(words)])
    return b"".join(words)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_file_gives_a_sound_sheet_or_a_refusal(seed):
    generator = random.Random(seed)
    choices = [
        {},
        {},
        {"area": "outer"},
        {"area": (1, 2)},
        {"gap": 30},
        {"gap": 9, "fit": (99, 99)},
    ]
    for source in sorted(Path(__file__).parent.glob("*/*.[sd][vx]*")):
        path = Path(named(source.name, mutated(source.read_bytes(), generator)))
        with contextlib.suppress(RequestError):
            sheet = read_sheet(path, **generator.choice(choices))[0].polygon(0.005)
            assert sheet.is_valid and sheet.area > 0


@pytest.mark.parametrize("around", ["", '<path d="M0 0H200V200H0Z" fill="none" stroke="red"/>'])
def test_outlines_that_cannot_unite_are_refused_before_any_painting(monkeypatch, around):
    monkeypatch.setattr("tile_export.readers.sheet.paint", None)
    monkeypatch.setattr("tile_export.readers.sheet.cache", lambda function: function)
    squares = "".join(f"M{x} {y}h3v3h-3z" for x in range(9, 174, 5) for y in range(9, 174, 5))
    with pytest.raises(RequestError, match="1,089 separate outlines"):
        sheet_in(svg(f'{around}<path d="{squares}" fill="none" stroke="red"/>'))
