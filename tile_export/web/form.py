"""The page's HTML. Every setting starts under the fold, and a script brings out a preset's own."""

import json
from html import escape
from itertools import groupby
from string import Template

from ..options import jobfile
from ..options.job import Job
from .controls import button, field, picture, tag
from .labels import GROUPS, words
from .presets import PRESETS, preset_for
from .settings import PAGE_OPTIONS, SettingTexts, key

_BY_THE_DOWNLOAD = ("machine", "format")


def _presets() -> str:
    cards = []
    for name, preset in PRESETS.items():
        fields = preset.fields.split()
        own = {
            "fields": [key(each.lstrip("?")) for each in fields],
            "whenUsed": [key(each[1:]) for each in fields if each[0] == "?"],
            "words": {key(option): words(option, name) for option in preset.words},
            "without": list(map(key, preset.without.split())),
        }
        radio = tag("input", None, type="radio", name="make", value=name, data_own=json.dumps(own))
        caption = tag("b", escape(preset.title)) + " " + tag("span", escape(preset.caption))
        cards.append(tag("label", radio + picture(f"preset-{name}") + caption))
    return "".join(cards)


def _variants() -> str:
    return "".join(
        tag(
            "div",
            "".join(button(escape(text), data_set=sets) for text, sets in preset.variants.items()),
            class_="variants segments",
            role="group",
            aria_label="Kind",
            data_for=name,
            data_keys=" ".join(map(key, preset.variant_keys.split())),
        )
        for name, preset in PRESETS.items()
        if preset.variants
    )


def _folded() -> str:
    rest = [name for name in PAGE_OPTIONS if name not in _BY_THE_DOWNLOAD]
    return "".join(
        tag("div", tag("h3", GROUPS.get(group, group)) + "".join(map(field, names)), class_="group")
        for group, names in groupby(rest, lambda name: PAGE_OPTIONS[name].group)
    )


def _examples() -> str:
    return "".join(
        button(
            picture(f"template-{name}") + tag("span", escape(name.replace("-", " "))),
            title=jobfile.summary(path),
            data_template=name,
            data_for=preset_for(Job(jobfile.load(name))),
        )
        for name, path in jobfile.listed_templates().items()
    )


def page(template: str, start: SettingTexts) -> str:
    return Template(template).substitute(
        start=escape(json.dumps(start)),
        presets=_presets(),
        variants=_variants(),
        folded=_folded(),
        examples=_examples(),
        output="".join(map(field, _BY_THE_DOWNLOAD)),
    )
