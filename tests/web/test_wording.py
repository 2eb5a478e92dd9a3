"""Diagnostics in the page's words."""

import html
import json
import re
from urllib.parse import parse_qsl

import pytest

from tile_export.diagnostics import Dimensions, Length, Position, diagnostic, leave_out, use
from tile_export.options.rules import RULES
from tile_export.web.wording import worded

from .browsing import ICON

COMMANDS_WORDS = re.compile(r"--[a-z]|S_n")


def text(message):
    """With settings in brackets, and lengths as lists."""
    return "".join(
        part if isinstance(part, str) else str(part.get("mm") or f"[{part['label']}]")
        for part in message["parts"]
    )


def test_figures_stay_typed_and_users_text_stays_text():
    message = diagnostic(
        "example",
        "stock",
        "the {--stock} of {size} has {count} gaps of {gap:.2g} at {at} with {--border tray}: {x}",
        use(stock=Dimensions(600, 400), grain=False),
        leave_out("crop_marks", "bleed"),
        size=Dimensions(30, 20),
        count=1200,
        gap=Length(0.8123),
        at=Position(1, 2),
        x="--edge 5 mm {x} \0",
    )
    found = worded(message, "print")
    assert text(found) == (
        "The [Bed] of [30.0, 20.0] has 1,200 gaps of [0.81] at [1.0, 2.0] with a tray: "
        "--edge 5 mm {x} \0"
    )
    assert [(text(each), each["settings"]) for each in found["remedies"]] == [
        (
            "Use bed [600.0, 400.0] and turn off keep the grain",
            {"stock": "600x400mm", "grain": "false"},
        ),
        ("Leave out crop marks and bleed", {"crop-marks": "", "bleed": ""}),
    ]


def test_no_rule_and_no_hint_is_in_the_commands_words(server):
    texts = [text(worded(rule.message)) for rule in RULES]
    texts += html.unescape(server.ask("/").body.decode()).split("<")
    assert list(filter(COMMANDS_WORDS.search, texts)) == []


@pytest.mark.parametrize(
    "query",
    [
        "n=9",
        "clip=A6&edge=8&tiles=9",
        "clip=A6&curve=wave&depth=0.6",
        "n=2&color=supertile&color-level=5",
        "clip=A6&color=map&palette=red,tan,navy",
        "clip=A6&color=map&format=dxf",
        "clip=A6&fbclid=1",
        "clip=A6&template=unknown",
    ],
)
def test_each_button_ends_its_message(server, query):
    def messages(settings):
        news = server.preview(**settings)
        return [news] if "refused" in news else news["warnings"]

    settings = dict(parse_qsl(query))
    (message,) = messages(settings)
    assert message["remedies"]
    for each in (message, *message["remedies"]):
        assert not COMMANDS_WORDS.search(text(each))
    for remedy in message["remedies"] if query != "n=9" else ():
        changed = {key: value for key, value in (settings | remedy["settings"]).items() if value}
        assert message["code"] not in [each["code"] for each in messages(changed)]


def test_a_drawing_with_no_size_is_asked_its_width(server):
    news = server.preview(clip=server.upload("icon.svg", ICON.encode()), margin=5)
    assert news["code"] == "unlikely-size" and "--margin" in news["refused"]
    assert re.fullmatch(r"icon.svg was read as \[.*\], which is unlikely\. Say how.*", text(news))


SQUARE = '<svg xmlns="http://www.w3.org/2000/svg"><rect width="400" height="400"/></svg>'


def test_the_pages_own_texts_fit_the_values_of_their_messages(server):
    square = server.upload("square.svg", SQUARE.encode())
    tile = server.upload("tile.svg", server.ask("/export", {"n": 0, "curve": "wave"}).body)
    for settings, words in [
        ({"clip": square}, "say how wide it is"),
        ({"clip": square, "clip-area": 7}, "click the part that you want, under [Size]"),
        ({"n": 0, "motif": square}, "no outline of this tile. Get a blank tile under [Motif]"),
        ({"n": 0, "motif": tile}, "other edges. Get a blank tile under [Motif]"),
    ]:
        news = server.preview(**settings)
        assert words in text(news if "refused" in news else news["warnings"][0])


def test_a_files_name_does_not_decide_what_it_is(server):
    value = server.upload("another curve.svg", ICON.encode())
    assert json.loads(server.ask("/readings", {"file": value}).body)["readings"] == ["clip"]
