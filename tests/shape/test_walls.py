"""A room as it is measured."""

import shlex
from pathlib import Path

import pytest
import shapely

from tests.support.readers import read
from tests.support.remedies import assert_remedies_work, message, messages
from tile_export import RequestError, export
from tile_export.options import jobfile
from tile_export.options.job import OPTIONS, Job
from tile_export.options.recording import command

L_SHAPE = "walls:right 3m, up 2m, left 1.2m, up 1.5m, left 1.8m"
CLIP = OPTIONS["clip"]


def room(walls):
    return {"clip": f"walls:{walls}", "edge": 200}


def test_the_frame_is_the_room(make):
    path, report = make("svg", clip=L_SHAPE, edge=150)
    (frame,) = [line.polygon for line in read(path) if line.layer == "frame"]
    wanted = shapely.box(0, 0, 3000, 3500) - shapely.box(1800, 2000, 3000, 3500)
    assert report.page_mm == (3000, 3500) and not report.warnings
    assert frame.symmetric_difference(wanted).area < 1


@pytest.mark.parametrize(
    "text",
    [
        "walls:right 3m up 2m left 1.2m up 1.5m left 1.8m",
        " Walls: RIGHT 300 cm; Up 2000; left 1,2m,up 1 1/2 m,\nleft 1.8 metres, ",
        "walls:right3m,up2m,left1.2m,up1.5m,left1.8m",
        "walls 3m right, 2m up, 1.2m left, 1.5m up, 1.8m left",
    ],
)
def test_walls_are_read_as_people_type_them(text):
    assert CLIP.read(text) == CLIP.read(L_SHAPE)


def test_feet_and_inches_close_exactly():
    job = room("right 10' 6 1/8\", up 8ft, left 5ft 1/8in, left 66in, down 96 in")
    assert messages(job) == (None, []) and CLIP.read(job["clip"]).size == (3203.575, 2438.4)


def test_the_record_and_the_job_file_give_the_same_walls():
    job = Job({"clip": CLIP.read("walls:right 10' 6 1/8\", up 2.5m, left 1m"), "edge": 200.0})
    assert CLIP.read(shlex.split(command(job, "svg"))[4]) == job.clip
    Path("room.toml").write_text(jobfile.dumps(job), encoding="utf-8")
    assert export(template="room.toml").page_mm == (3203.575, 2500)


@pytest.mark.parametrize(
    ("walls", "cause"),
    [
        ("", "each wall is one of"),
        ("right 3m, up", "in wall 2, this is not a length"),
        ("right 3m, up 2m, lef 3m", "'lef' follows wall 2.*Did you mean 'left'"),
        ("right 3m, up -2m", "give wall 2 a length"),
        ("right 3m, up 2, left 3m", "wall 2 would be only 2mm long"),
        ("right 300cm, up 200, left 300cm", "wall 2 would be only 200mm long"),
        ("right 1m, up 1m, " * 51, "limit is 100 walls"),
        ("right 3m, right 2m", "in one line"),
        ("right 60m, right 60m, up 3m", "120,000 x 3,000 mm"),
        ("right 3m, up 2m, left 1m, down 3m", r"wall 4 \(down 3000 mm\) runs into wall 1 \(right"),
        ("right 3m, left 1m, up 2m", r"wall 2 \(left 1000 mm\) runs into wall 1"),
        ("right 1m, up 2m, right 2m, up 1m", "the last wall.* runs into wall 2"),
        ("right 1m, up 1m, right 1m, up 1m, left 1m, down 1m, left 1m", "wall 6.*into wall 2"),
    ],
    ids=lambda text: text[:30],
)
def test_what_is_no_room_is_refused_by_the_walls_number(walls, cause):
    with pytest.raises(RequestError, match=cause):
        export(**room(walls))


@pytest.mark.parametrize(
    ("walls", "code", "said"),
    [
        ("right 3m, up 2m, left 2.97m", "wall-out-of-square", "30 mm out of square"),
        ("up 2m, left 3m, down 2.1m", "wall-out-of-square", "100 mm out of square"),
        ("right 3m, up 2m, left 3.01m, down 2m", "wall-out-of-square", "end 10 mm from"),
        ("right 3m, up 2m, left 2.99m, down 2.01m", "walls-cross", "wall 4"),
    ],
)
def test_a_slip_of_the_tape_is_pointed_out_and_can_be_mended(walls, code, said):
    assert said in str(assert_remedies_work(room(walls), code))


def test_a_thin_wedge_has_no_remedy_and_a_slanted_wall_no_warning():
    assert not message(room("right 9m, up 700mm"), "wall-out-of-square").remedies
    assert messages(room("right 3m, up 2m, left 2m")) == (None, [])
