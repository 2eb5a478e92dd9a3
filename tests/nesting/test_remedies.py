"""Each remedy for a part that does not fit, or for too many sheets, is followed and has to work."""

from pathlib import Path

import pytest

from tests.support.remedies import assert_remedies_work, message
from tile_export import limits

PHOTO = Path(__file__).parents[2] / "templates" / "balloon.jpg"
STRIP = {"n": 1, "edge": 10, "stock": "200x36"}
TRAY = {"clip": "100x150", "edge": 8, "border": "tray"}


def changed_options(found):
    return [next(iter(remedy.changes)) for remedy in found.remedies]


@pytest.mark.parametrize(
    ("job", "named", "options"),
    [
        (STRIP | {"stock_margin": 5}, "A whole tile", ["stock", "stock_margin"]),
        (STRIP | {"grain": True}, "A whole tile", ["stock", "grain"]),
        # The pieces are of many sizes, and the advice has to serve for the worst of them.
        ({"clip": "100x80", "stock": "30x30"}, "The trimmed piece", ["stock"]),
        (
            {"clip": "100x80", "stock": "70x70", "stock_margin": 20},
            "The trimmed piece",
            ["stock", "stock_margin"],
        ),
        (TRAY | {"stock": "160x110", "grain": True}, "The tray", ["stock", "grain"]),
        (
            TRAY | {"stock": "160x110", "stock_margin": 6},
            "The tray",
            ["stock", "stock_margin", "border"],
        ),
        # The tiles would not fit without their tray either.
        (TRAY | {"stock": "20x20"}, "The tray", ["stock"]),
    ],
)
def test_a_part_that_does_not_fit(job, named, options):
    found = assert_remedies_work(job, "part-too-large")
    assert str(found).startswith(named) and changed_options(found) == options


def test_no_margin_is_advised_that_crop_marks_would_override():
    job = {"picture": PHOTO, "edge": 10, "clip": "120x90", "border": "whole", "stock": "200x38"}
    job |= {"stock_margin": 8}
    assert changed_options(message(job, "part-too-large")) == ["stock", "stock_margin"]
    found = assert_remedies_work(job | {"crop_marks": True}, "part-too-large")
    assert changed_options(found) == ["stock"]


def test_stock_that_is_turned_for_a_machine_is_advised_as_it_was_given():
    job = {"n": 1, "edge": 10, "stock": "30x480", "machine": "glowforge"}
    (remedy,) = assert_remedies_work(job, "part-too-large").remedies
    assert remedy.texts == {"stock": "58x480mm"}


def test_too_many_sheets_of_stock(monkeypatch):
    # Planning lets this pass by its area, but no sheet holds two tiles.
    monkeypatch.setattr(limits, "STOCK_SHEETS", 6)
    job = {"n": 1, "edge": 10, "stock": "50x45", "stock_margin": 0}
    assert assert_remedies_work(job, "too-many-sheets").values["sheets"] == 9


def test_too_many_sheets_of_loose_tiles():
    assert_remedies_work({"clip": "50x45", "edge": 10, "pieces": 300}, "too-many-sheets")


@pytest.mark.parametrize(
    "job",
    [
        {"clip": "circle:30", "pieces": 3},
        {"clip": "30x30", "pieces": 2, "tiling": "hat", "tile_width": 50, "kerf": 0.2},
    ],
)
def test_a_sheet_that_holds_no_tile(job):
    assert_remedies_work(job, "no-whole-tile")


def test_no_smaller_tile_is_advised_that_the_joint_would_break():
    found = message({"clip": "30x30", "pieces": 3, "edge": 20, "grout": 4}, "no-whole-tile")
    assert [set(each.changes) for each in found.remedies] == [{"clip"}]


def test_a_larger_stock_comes_last_where_the_machine_would_reach_no_more_of_it():
    job = {"clip": "400x270", "edge": 25, "border": "tray", "grain": True, "stock": "12x20in"}
    first, last = message(job | {"machine": "glowforge"}, "part-too-large").remedies
    assert first.changes == {"grain": None} and set(last.changes) == {"stock"}
