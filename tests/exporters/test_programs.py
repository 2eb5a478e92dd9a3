"""Open our files in the programs that stand between us and the machine."""

import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

from tests.support import checker
from tests.support.readers import Line, read


def output_of(*command, **extra):
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True, **extra)
    return done.stdout + done.stderr


def burnt(gcode):
    """The runs of G1 moves with the beam on."""
    lines, at, power, cutting = [], {"X": 0.0, "Y": 0.0}, 0.0, False
    for row in re.split(r"[\r\n]+", gcode):
        words = {letter: float(value) for letter, value in re.findall(r"([GXYS])(-?[\d.]+)", row)}
        power = words.get("S", power)
        before, at = at, {axis: words.get(axis, at[axis]) for axis in at}
        if at == before:
            continue
        if on := words.get("G") == 1 and power > 0:
            lines += [] if cutting else [[list(before.values())]]
            lines[-1].append(list(at.values()))
        cutting = on
    return [Line(np.array(points), "") for points in lines]


def burnt_by(meerk40t, path):
    Path("job.txt").write_text(
        f"service device start -i grbl 0\nload {path.name}\n"
        "plan copy preprocess validate blob preopt optimize save_job out.gcode\nquit\n"
    )
    home = {"HOME": str(Path.cwd()), "XDG_CONFIG_HOME": str(Path.cwd())}
    output_of(meerk40t, "-Z", "-b", "job.txt", env=os.environ | home)
    return burnt(Path("out.gcode").read_text("utf-8"))


def test_meerk40t_scores_a_coaster_before_it_cuts_the_outline(make, program):
    path, report = make("svg", clip="circle:95", edge=5, score=True, machine="meerk40t")
    *scored, outline = burnt_by(program("meerk40t"), path)
    assert checker.length(scored) == pytest.approx(report.motif_length_mm, rel=0.01)
    assert checker.length([outline]) == pytest.approx(95 * np.pi, rel=0.01)


@pytest.mark.parametrize("options", [{}, {"specter": False, "clip": "circle:90"}])
def test_meerk40t_cuts_everything_in_our_order(make, program, options):
    path, report = make("svg", template="meerk40t", **{"clip": "120x90"} | options)
    cut, ours = burnt_by(program("meerk40t"), path), read(path)
    assert checker.length(cut) == pytest.approx(report.cut_length_mm, rel=0.01)
    corner = np.concatenate([line.points for line in cut]).min(axis=0)
    # Its steps of 0.001 in do not quite meet, so each run is matched with the path that it cuts.
    assert len(cut) == len(ours)
    for run, line in zip(cut, ours, strict=True):
        assert abs(run.points[[0, -1]] - corner - line.points[[0, -1]]).max() < 0.1
        assert checker.distance_apart([Line(run.points - corner, "")], [line]) < 0.15
    assert checker.cuts_in_freed_parts(ours) == 0
    assert checker.length(cut[-1:]) == pytest.approx(283 if options else 420, rel=0.01)


@pytest.mark.parametrize("clip", ["300x300mm", "A4", "11.3x7.7in"])
def test_vpype_keeps_the_whole_frame(make, program, clip):
    path, report = make("svg", clip=clip, edge=20)
    total = re.findall(r"Length: ([\d.]+)", output_of(program("vpype"), "read", path, "stat"))[-1]
    assert float(total) * 25.4 / 96 == pytest.approx(report.cut_length_mm, abs=0.2)


@pytest.mark.parametrize(
    "options",
    [
        {"clip": "A5", "specter": True},
        {"clip": "A5", "color": "map", "bleed": 3, "crop_marks": True},
        {"clip": "A3", "color": "map", "pages": "A4", "stroke": "none"},
        {"clip": "A3", "pages": "letter"},
        {"clip": "A5", "pieces": 3},
        {"n": 2, "keypoints": True, "outline": True},
    ],
)
def test_print_shops_checks_pass(make, program, options):
    path, _ = make("pdf", **options)
    assert "No syntax or stream encoding errors" in output_of(program("qpdf"), "--check", path)
    fonts = output_of(program("pdffonts"), path).splitlines()[2:]
    assert [font.split()[-5] for font in fonts] == ["yes"] * ("pages" in options)
    if "pages" in options:
        assert "A1: row 1 of" in output_of(program("pdftotext"), path, "-")
