"""What a change does to the other settings."""

import re
from itertools import permutations
from urllib.parse import parse_qsl, urlencode

import pytest

from tile_export import RequestError, list_templates
from tile_export.options.job import Job
from tile_export.options.remedies import checked_job
from tile_export.web import edits, settings
from tile_export.web.presets import PRESETS
from tile_export.web.thumbnails import THUMBNAILS

HEART = {"clip": f"{'1' * 32}/heart.svg", "fit": "250x250mm"}
PHOTO = {"picture": f"{'2' * 32}/dog.jpg", "picture-crop": "0,0,50,50"}
OWN = {**HEART, **PHOTO, "tiling": "hat", "curve": "wave", "seed": "7", "tiles": "30"}


def draft(preset, **changes):
    found = edits.Draft(edits.start_of(PRESETS[preset]), {})
    found.change(settings.readable(changes.items()), PRESETS[preset])
    return found


def texts_of(found):
    return settings.texts_of(checked_job(found.request)[0])


@pytest.mark.parametrize("name", PRESETS)
@pytest.mark.parametrize("unit", [{}, pytest.param({"inches": ""}, marks=pytest.mark.slow)])
def test_each_preset_opens_on_a_job_with_a_few_settings(server, name, unit):
    fields = PRESETS[name].fields.replace("?", "").split()
    assert len(fields) <= 12 and {*fields, *PRESETS[name].words} <= settings.PAGE_OPTIONS.keys()
    news = server.preview(make=name, was=name, **unit)
    assert "svg" in news and news["preset"] == name and news["warnings"] == []


@pytest.mark.slow
def test_every_thumbnail_is_drawn(server):
    wanted = set(re.findall(r'data-src="pictures/([^"]+)"', server.ask("/").body.decode()))
    assert wanted <= THUMBNAILS.keys()
    own = [name for name in wanted if not name.startswith("template-")]
    assert [name for name in own if b"<path" not in server.ask(f"/pictures/{name}").body] == []


def switched(source, was, preset, saved=None, only=None):
    found = saved or draft(preset)
    found.carry_over(source, PRESETS[was], PRESETS[preset], only)
    return found


@pytest.mark.parametrize("other", [name for name in PRESETS if name != "puzzle"])
def test_only_what_means_the_same_is_carried_over(other):
    found = texts_of(switched(draft("puzzle", **OWN), "puzzle", other))
    wanted = {"tiling", "curve"}
    wanted |= PHOTO.keys() if other in ("panel", "poster", "floor", "print") else set()
    wanted |= HEART.keys() if other in ("panel", "screen") else set()
    assert {key for key, text in OWN.items() if found.get(key) == text} == wanted


@pytest.mark.parametrize("was", ["floor", "tiles", "print", "cutter"])
def test_a_room_a_sheet_of_stock_or_a_bed_becomes_nothing_else(was):
    for other in PRESETS.keys() - {was}:
        found = switched(draft(was, clip="2400x2000"), was, other)
        assert texts_of(found) == texts_of(draft(other))


def test_what_was_left_alone_stays_behind():
    for was, preset in permutations(PRESETS, 2):
        found = switched(edits.Draft(edits.start_of(PRESETS[was], inches=True), {}), was, preset)
        assert (texts_of(found), found.inactive) == (texts_of(draft(preset)), {})


def test_an_edit_made_before_the_first_answer_takes_nothing_else_along(server):
    settings = server.preview(make="panel", was="puzzle", clip="A6", changed="clip")["settings"]
    assert settings == texts_of(draft("panel", clip="A6"))


def test_a_presets_own_choices_outlast_those_made_elsewhere():
    source = draft("panel", clip="A4", tiling="hat", curve="wave")
    saved = draft("puzzle", **HEART)
    found = texts_of(switched(source, "panel", "puzzle", saved, {"clip", "tiling"}))
    assert (found["clip"], found["tiling"], found["curve"]) == (HEART["clip"], "hat", "jigsaw")


def test_a_photo_and_colours_pass_through_a_preset_that_has_no_use_for_them():
    colours = {"palette": "red,tan,navy,gold"}
    poster = draft("poster", **PHOTO, **colours)
    floor = switched(switched(poster, "poster", "tiles"), "tiles", "floor")
    for key in PHOTO | colours:
        assert texts_of(floor)[key] == texts_of(poster)[key]


@pytest.mark.parametrize("photo_first", [False, True])
def test_a_veneer_mosaic_takes_its_photo_before_or_after(photo_first):
    poster = PRESETS["poster"]
    steps = [(poster.variants["Cut from veneer"], False), (urlencode(PHOTO), True)]
    found = draft("poster")
    for query, insist in steps[:: -1 if photo_first else 1]:
        found.change(settings.readable(parse_qsl(query)), poster, insist)
    wanted = {"color": "picture", "stretch-tones": "true", "tile-width": "20mm", **PHOTO}
    assert wanted.items() <= texts_of(found).items() and "stroke" not in texts_of(found)


@pytest.mark.parametrize("preset", ["puzzle", "poster", "floor", "print"])
def test_a_photo_comes_and_goes_without_a_trace(preset):
    found = draft(preset, **PHOTO)
    assert texts_of(found).get("color") == (None if preset == "puzzle" else "picture")
    found.change({"picture": None}, PRESETS[preset])
    assert texts_of(found) == texts_of(draft(preset))


@pytest.mark.parametrize("example", list_templates())
def test_an_example_keeps_a_dropped_sheet(example):
    found = draft("puzzle", **HEART)
    found.use_example(example)
    assert HEART.items() <= texts_of(found).items()


def test_a_colouring_makes_a_photo_inactive():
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
