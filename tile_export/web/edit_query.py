"""Read a preview's query: the settings, and what the visitor has just done to them."""

import json
from collections.abc import Mapping
from contextlib import suppress
from urllib.parse import parse_qsl

from ..diagnostics import Refusal
from ..options.job import Job, option_name
from ..options.request import Request
from . import settings
from .edits import Draft, start_of
from .presets import Preset, preset_named
from .settings import OptionValues, SettingTexts

#: What the query may hold besides settings. Lists have commas, and sets of settings are JSON.
EXTRAS = {
    "changed": "the settings that have been edited, in order",
    "variant": "they were set by one button, so any of them may become inactive",
    "resting": "the inactive settings",
    "was": "the preset that the settings are for, if it is not that of `make`",
    "saved": "with `was`, the settings that `make` had when it was left",
    "saved-resting": "and its inactive ones",
    "newer": "and those that have been edited elsewhere since",
    "inches": "a preset starts with its sizes in inches",
    "example": "a template to take the settings from",
    "view": "the number of the sheet to show",
    "lines": "show the file's own lines, and not the object",
    "near": "about the edge that --tiles will come to, for a picture meanwhile",
    "thumbnails": "send a small picture of each sheet at the end",
}
Pairs = list[tuple[str, str]]


def _settings_in(extra: Mapping[str, str], word: str) -> Pairs:
    with suppress(ValueError, AttributeError, RecursionError):
        return [(key, str(text)) for key, text in json.loads(extra.get(word, "{}")).items()]
    raise Refusal("bad-query", None, "{key}: give an object of settings, as JSON.", key=word)


def _options_in(extra: Mapping[str, str], word: str) -> dict[str, str]:
    """The option for each key in a list."""
    names = {}
    for key in filter(None, extra.get(word, "").split(",")):
        with suppress(Refusal):
            names[key] = option_name(key)
    return names


def _switched(source: Draft, preset: Preset, extra: Mapping[str, str]) -> Draft:
    """A preset as it was left, or else as it starts, with what is carried over to it."""
    if "saved" in extra:
        values, inactive = (_settings_in(extra, word) for word in ("saved", "saved-resting"))
        draft = Draft(settings.readable(values), settings.readable(inactive))
        newer = set(_options_in(extra, "newer").values())
    else:
        draft, newer = Draft(start_of(preset, inches="inches" in extra), {}), None
    draft.carry_over(source, preset_named(extra["was"]), preset, newer)
    return draft


def edited(query: Pairs, extra: Mapping[str, str]) -> tuple[Request, OptionValues]:
    """The request, and the inactive settings. A plain link is taken as it stands."""
    inactive = settings.readable(_settings_in(extra, "resting"))
    if extra.keys().isdisjoint(("changed", "was", "example")):
        return settings.request_for(query), inactive
    given, changed = dict(query), _options_in(extra, "changed")
    preset, draft = preset_named(given.get("make")), Draft(settings.readable(query), inactive)
    if "was" in extra:
        # Edits that come with a change of preset were made to the new one.
        before = {name: each for name, each in draft.values.items() if name not in changed.values()}
        draft = _switched(Draft(before, inactive), preset, extra)
    elif "example" in extra:
        draft.use_example(extra["example"])
    else:
        request = settings.request_for(pair for pair in query if pair[0] != "make")
        draft.values = {**request.template, **request.flags}
    changes: OptionValues = {}
    for key, name in changed.items():
        changes[name] = None
        if key in given:
            changes |= settings.request_for([(key, given[key])]).flags
    draft.change(changes, preset, insist="variant" not in extra)
    return draft.request, draft.inactive


def as_typed(job: Job, preset: str, query: Pairs, extra: Mapping[str, str]) -> SettingTexts:
    """Each setting as it was last typed, if that still gives its value: A4 stays A4."""
    own = preset_named(preset)
    typed = parse_qsl(own.start) + parse_qsl(own.in_inches)
    for word in ("resting", "saved-resting", "saved"):
        typed += _settings_in(extra, word)
    return settings.texts_of(job) | {
        settings.key(name): text
        for word, text in typed + query
        for name, value in settings.readable([(word, text)]).items()
        if text and job.chose(name) and job.values[name] == value
    }
