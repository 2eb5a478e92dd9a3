"""The page's HTML. Every setting starts under the fold, and a script brings out a thing's own."""

import json
from html import escape
from itertools import groupby
from string import Template

from ..options import jobfile
from ..options.job import Job
from .controls import button, field, picture, tag
from .labels import GROUPS
from .settings import OFFERED, Settings, key
from .things import THINGS, thing_of

_BY_THE_DOWNLOAD = ("machine", "format")


def _things() -> str:
    cards = []
    for name, thing in THINGS.items():
        own = {
            "fields": list(map(key, thing.fields.split())),
            "words": {key(option): words for option, words in thing.words.items()},
            "without": list(map(key, thing.without.split())),
        }
        radio = tag("input", None, type="radio", name="make", value=name, data_own=json.dumps(own))
        words = tag("b", escape(thing.title)) + " " + tag("span", escape(thing.sentence))
        cards.append(tag("label", radio + picture(f"thing-{name}") + words))
    return "".join(cards)


def _shortcuts() -> str:
    return "".join(
        tag(
            "div",
            "".join(button(text, data_set=sets) for text, sets in thing.shortcuts.items()),
            class_="row shortcuts",
            role="group",
            aria_label="Show",
            data_for=name,
        )
        for name, thing in THINGS.items()
        if thing.shortcuts
    )


def _folded() -> str:
    rest = [name for name in OFFERED if name not in _BY_THE_DOWNLOAD]
    return "".join(
        tag("div", tag("h3", GROUPS.get(group, group)) + "".join(map(field, names)), class_="group")
        for group, names in groupby(rest, lambda name: OFFERED[name].group)
    )


def _examples() -> str:
    return "".join(
        tag(
            "button",
            picture(f"template-{name}") + tag("span", escape(name.replace("-", " "))),
            type="button",
            title=jobfile.summary(path),
            data_template=name,
            data_for=thing_of(Job(jobfile.load(name))),
        )
        for name, path in jobfile.listed_templates().items()
    )


def page(template: str, start: Settings) -> str:
    return Template(template).substitute(
        start=escape(json.dumps(start)),
        things=_things(),
        shortcuts=_shortcuts(),
        folded=_folded(),
        examples=_examples(),
        output="".join(map(field, _BY_THE_DOWNLOAD)),
    )
