"""What a change does to the other settings."""

import re
from itertools import permutations

import pytest

from tile_export import RequestError, list_templates
from tile_export.options.job import Job
from tile_export.options.remedies import checked_job
from tile_export.web import edits, settings
from tile_export.web.presets import PRESETS
from tile_export.web.thumbnails import THUMBNAILS

HEART = {"clip": f"{'1' * 32}/heart.svg", "fit": "250x250mm"}
PHOTO = {"picture": f"{'2' * 32}/dog.jpg", "picture-crop": "0,0,50,50"}
OWN = {**HEART, **PHOTO, "tiling": "hat", "seed": "7"}


def draft(thing, **changes):
    found = edits.Draft(edits.start_of(PRESETS[thing]), {})
    found.change(settings.readable(changes.items()), PRESETS[thing])
    return found


def texts_of(found):
    return settings.texts_of(checked_job(found.request)[0])


@pytest.mark.parametrize("name", PRESETS)
def test_each_thing_opens_on_a_job_with_a_few_settings(server, name):
    fields = PRESETS[name].fields.split()
    assert len(fields) <= 10 and {*fields, *PRESETS[name].words} <= settings.PAGE_OPTIONS.keys()
    news = server.preview(make=name)
    assert "svg" in news and news["preset"] == name and news["warnings"] == []


@pytest.mark.slow
def test_every_thumbnail_is_drawn(server):
    wanted = set(re.findall(r'data-src="pictures/([^"]+)"', server.ask("/").body.decode()))
    assert wanted <= THUMBNAILS.keys()
    own = [name for name in wanted if not name.startswith("template-")]
    assert [name for name in own if b"<path" not in server.ask(f"/pictures/{name}").body] == []


@pytest.mark.parametrize("other", [name for name in PRESETS if name != "puzzle"])
def test_what_the_user_chose_comes_along_or_rests_and_comes_back(other):
    found = draft("puzzle", **OWN)
    before = texts_of(found)
    found.switch_preset(PRESETS[other], PRESETS["puzzle"])
    resting = {"tiles": {*PHOTO, "seed"}, "figure": {*HEART, *PHOTO, "seed"}}.get(other, set())
    assert {key for key, text in OWN.items() if texts_of(found).get(key) != text} == resting
    found.switch_preset(PRESETS["puzzle"], PRESETS[other])
    assert texts_of(found) == before


def test_what_was_left_alone_stays_behind():
    for was, thing in permutations(PRESETS, 2):
        found = draft(was)
        found.switch_preset(PRESETS[thing], PRESETS[was])
        assert (texts_of(found), found.inactive) == (texts_of(draft(thing)), {})


@pytest.mark.parametrize("thing", ["puzzle", "poster", "floor", "print"])
def test_a_photo_comes_and_goes_without_a_trace(thing):
    found = draft(thing, **PHOTO)
    assert texts_of(found).get("color") == (None if thing == "puzzle" else "picture")
    found.change({"picture": None}, PRESETS[thing])
    assert texts_of(found) == texts_of(draft(thing))


@pytest.mark.parametrize("example", list_templates())
def test_an_example_keeps_a_dropped_sheet(example):
    found = draft("puzzle", **HEART)
    found.use_example(example)
    assert HEART.items() <= texts_of(found).items()


def test_a_colouring_puts_a_photo_to_rest():
    found = draft("poster", **PHOTO)
    for colouring in ("map", "picture"):
        found.change({"color": colouring}, PRESETS["poster"])
        assert ("picture-crop" in texts_of(found)) == (colouring == "picture")


def test_a_photo_puzzle_can_become_a_mosaic():
    assert "color" not in edits.inapplicable(Job(settings.readable({**HEART, **PHOTO}.items())))


def test_a_mosaic_for_a_cutter_takes_a_few_colours():
    found = draft("poster", **PHOTO)
    found.change({"format": ("dxf",)}, PRESETS["poster"])
    assert (texts_of(found)["color"], texts_of(found)["colors"]) == ("picture", "4")


def test_a_format_that_holds_no_sheet_is_refused_and_takes_none_away():
    with pytest.raises(RequestError, match="--clip does not go with --format mat"):
        texts_of(draft("panel", format="mat"))
