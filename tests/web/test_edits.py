"""What a change does to the other settings, and how refusals are put. No server is needed."""

import re
from itertools import permutations
from urllib.parse import parse_qsl

import pytest

from tile_export import RequestError, list_templates
from tile_export.options.job import Job
from tile_export.options.remedies import checked_job
from tile_export.options.rules import RULES
from tile_export.web import edits, settings
from tile_export.web.phrasing import phrased
from tile_export.web.things import THINGS
from tile_export.web.thumbnails import PICTURES

from .browsing import ICON

HEART = {"clip": f"{'1' * 32}/heart.svg", "fit": "250x250mm"}
PHOTO = {"picture": f"{'2' * 32}/dog.jpg", "picture-crop": "0,0,50,50"}
OWN = {**HEART, **PHOTO, "tiling": "hat", "seed": "7"}


def draft(thing, **changes):
    found = edits.Draft(edits.start_of(THINGS[thing]), {})
    found.change(edits.readable(changes.items()), THINGS[thing])
    return found


def written(found):
    return settings.written(checked_job(found.request)[0])


@pytest.mark.parametrize("name", THINGS)
def test_each_thing_opens_on_a_job_with_a_few_settings(server, name):
    fields = THINGS[name].fields.split()
    assert len(fields) <= 10 and {*fields, *THINGS[name].words} <= settings.OFFERED.keys()
    news = server.preview(make=name)
    assert "svg" in news and news["thing"] == name and news["warnings"] == []


def test_every_thumbnail_is_drawn(server):
    wanted = set(re.findall(r'data-src="pictures/([^"]+)"', server.ask("/").body.decode()))
    assert wanted <= PICTURES.keys()
    own = [name for name in wanted if not name.startswith("template-")]
    assert [name for name in own if b"<path" not in server.ask(f"/pictures/{name}").body] == []


@pytest.mark.parametrize("other", [name for name in THINGS if name != "puzzle"])
def test_what_the_user_chose_comes_along_or_rests_and_comes_back(other):
    found = draft("puzzle", **OWN)
    before = written(found)
    found.turn_into(THINGS[other], THINGS["puzzle"])
    resting = {"tiles": {*PHOTO, "seed"}, "figure": {*HEART, *PHOTO, "seed"}}.get(other, set())
    assert {key for key, text in OWN.items() if written(found).get(key) != text} == resting
    found.turn_into(THINGS["puzzle"], THINGS[other])
    assert written(found) == before


def test_what_was_left_alone_stays_behind():
    for was, thing in permutations(THINGS, 2):
        found = draft(was)
        found.turn_into(THINGS[thing], THINGS[was])
        assert (written(found), found.resting) == (written(draft(thing)), {})


@pytest.mark.parametrize("thing", ["puzzle", "poster", "floor", "print"])
def test_a_photo_comes_and_goes_without_a_trace(thing):
    found = draft(thing, **PHOTO)
    assert written(found).get("color") == (None if thing == "puzzle" else "picture")
    found.change({"picture": None}, THINGS[thing])
    assert written(found) == written(draft(thing))


@pytest.mark.parametrize("example", list_templates())
def test_an_example_keeps_a_dropped_sheet(example):
    found = draft("puzzle", **HEART)
    found.follow(example)
    assert HEART.items() <= written(found).items()


def test_a_colouring_puts_a_photo_to_rest():
    found = draft("poster", **PHOTO)
    for colouring in ("map", "picture"):
        found.change({"color": colouring}, THINGS["poster"])
        assert ("picture-crop" in written(found)) == (colouring == "picture")


def test_no_rule_is_put_in_the_commands_words():
    texts = [phrased(f"{settings.flag(rule.option)} {rule.reason}").text for rule in RULES]
    on_page = [text for text in texts if not text.startswith("--json")]
    assert [text for text in on_page if re.search(r"--[a-z]|S_n", text)] == []
    assert "color" not in edits.idle(Job(edits.readable({**HEART, **PHOTO}.items())))


@pytest.mark.parametrize(
    ("query", "text", "remedies"),
    [
        ("n=9", "Use iteration 6 or less", ["n=6"]),
        ("clip=A6&color=map&palette=red,tan,navy", "use colouring mystic", ["color=mystic"]),
        ("clip=A6&edge=8&tiles=9", "“Pieces” does not go with “Edge length”", ["tiles=", "edge="]),
        ("n=2&color=supertile&color-level=5", "Use cluster level 1 or less", ["color-level=1"]),
        ("clip=A6&edge=90&border=whole", "Use smaller tiles", []),
        ("make=print&clip=A4&border=tray&stock=A6&format=stl", "fit the “Bed”", ["border=whole"]),
    ],
)
def test_a_refusal_has_labels_and_remedies(server, query, text, remedies):
    news = server.preview(**dict(parse_qsl(query)))
    assert text in news["text"] and "--" not in news["text"] and "--" in news["refused"]
    offered = [f"{k}={v}" for each in news["remedies"] for k, v in each["settings"].items()]
    assert offered == remedies


def test_a_drawing_with_no_size_is_a_question_and_no_fault(server):
    news = server.preview(clip=server.upload("icon.svg", ICON.encode()), margin=5)
    assert news["asks"] and "--margin 5mm leaves no room" in news["refused"]
    assert news["text"].endswith("which is unlikely. Say how wide it is.")


def test_a_mosaic_for_a_cutter_takes_a_few_colours():
    found = draft("poster", **PHOTO)
    found.change({"format": ("dxf",)}, THINGS["poster"])
    assert (written(found)["color"], written(found)["colors"]) == ("picture", "4")


def test_advice_to_try_another_seed_is_a_button():
    (remedy,) = phrased("It may break. Try another --seed.", given={"seed": "4"}).remedies
    assert remedy.settings == {"seed": "5"}


def test_a_format_that_holds_no_sheet_is_refused_and_takes_none_away():
    with pytest.raises(RequestError, match="--clip does not go with --format mat"):
        written(draft("panel", format="mat"))
