"""Diagnostics in the page's words: labels in place of flags, and remedies as buttons.

A message is a list of parts. Each is text, or a setting to link to, or lengths in mm, which the
browser writes in the visitor's unit. `static/message.js` shows them.
"""

from dataclasses import astuple, replace

from ..diagnostics import (
    Change,
    Diagnostic,
    Dimensions,
    Figure,
    Length,
    Position,
    Remedy,
    diagnostic,
)
from .labels import label, value_label
from .protocol import Reply
from .settings import PAGE_OPTIONS, key
from .uploads import without_ids

Part = str | dict[str, object]

_BLANK_TILE = "Get a blank tile under {--motif}, draw on that, and keep its outline."
_PAST_LIMIT = "This is past the page's limit of {limit}."
# The page's own text for some codes, where it has a better way to say a thing or to do it.
_TEXTS = {
    "bad-value": "{cause}",
    "bad-key": "The address has a key, '{key}', that the page cannot use.",
    "unknown-option": "'{key}' is not an option.",
    "past-page-limit": f"{_PAST_LIMIT} The command has none.",
    "unlikely-size": "{file} was read as {size}, which is unlikely. Say how wide it is.",
    "size-guessed": "{file} {reason}. The sheet is {size}; for another size, say how wide it is.",
    "area-list": "Or click the part that you want, under {--clip}.",
    "motif-on-other-tile": f"it is drawn on a tile with other edges. {_BLANK_TILE}",
    "motif-without-tile": f"it has no outline of this tile. {_BLANK_TILE}",
}
# The words of a button, by the message's code and an option that it changes.
_BUTTONS = {
    ("line-up-by-corner", "crop_marks"): "Add bleed and targets",
    ("picture-dropped", "clip"): "Turn the sheet",
    ("picture-dropped", "picture_crop"): "Crop the photo to fit",
    ("wall-out-of-square", "clip"): "Square the last wall",
    ("walls-cross", "clip"): "Square the last wall",
}
# These read better than a label followed by a value.
_SETTINGS = {
    ("clip_area", "outer"): "the whole silhouette",
    ("color", "picture"): "a mosaic",
    ("border", "trim"): "tiles cut at the border",
    ("border", "whole"): "whole tiles only",
    ("border", "tray"): "a tray",
}
# For these, a verb and the words around the new value.
_CHANGES = {
    "tiles": ("use", "", " pieces"),
    "fit": ("scale", "it to fit ", ""),
    "pages": ("split", "it over ", " pages"),
}


def _capitalised(parts: list[Part]) -> list[Part]:
    first, *rest = parts or [""]
    return [first[:1].upper() + first[1:] if isinstance(first, str) else first, *rest]


def _in_a_sentence(name: str, preset: str) -> str:
    own = label(name, preset)
    return own if own[:2].isupper() else own[0].lower() + own[1:]


def _setting(name: str, value: str, preset: str) -> str:
    plain = f"{_in_a_sentence(name, preset)} {value_label(name, value)}"
    return _SETTINGS.get((name, value), plain)


def _option(name: str, value: str, preset: str) -> Part:
    if value:
        return _setting(name, value, preset)
    own = label(name, preset)
    return {"setting": key(name), "label": own} if name in PAGE_OPTIONS else own


def _figure(value: Figure | Diagnostic, spec: str, preset: str) -> list[Part]:
    if isinstance(value, Diagnostic):
        return _filled(value, preset)
    if isinstance(value, Length | Dimensions | Position):
        mm = [float(format(each, spec.replace(",", ""))) for each in astuple(value)]
        return [{"mm": mm, "is_position": isinstance(value, Position)}]
    return [without_ids(format(value, spec or ("," if isinstance(value, int) else "")))]


def _filled(message: Diagnostic, preset: str) -> list[Part]:
    pieces = replace(message, text=_TEXTS.get(message.code, message.text)).pieces(
        lambda name, value: [_option(name, value, preset)],
        lambda value, spec: _figure(value, spec, preset),
    )
    parts: list[Part] = [f"{without_ids(message.file)}: "] if message.file else []
    for piece in pieces:
        parts += [piece] if isinstance(piece, str) else piece
    return [part for part in parts if part]


def parts_of(message: Diagnostic, preset: str) -> list[Part]:
    """A diagnostic's sentences, without its remedies."""
    parts = _filled(message, preset)
    opens_with_file = message.file or _TEXTS.get(message.code, message.text).startswith("{file}")
    return parts if opens_with_file else _capitalised(parts)


def _change(name: str, to: Change, text: str, preset: str) -> tuple[str, list[Part]]:
    """A verb, and what follows it."""
    own = _in_a_sentence(name, preset)
    if isinstance(to, bool):
        return "turn on" if to else "turn off", [own]
    if to is None:
        return "leave out", [own]
    value = _figure(to, "", preset) if isinstance(to, Length | Dimensions) else None
    if name in _CHANGES:
        verb, before, after = _CHANGES[name]
        return verb, [before, *(value or [text]), after]
    return "use", [f"{own} ", *value] if value else [_setting(name, without_ids(text), preset)]


def _button(code: str, remedy: Remedy, preset: str) -> dict[str, object]:
    parts: list[Part] = []
    settings, last_verb = {}, None
    for name, to in remedy.changes.items():
        verb, words = _change(name, to, remedy.texts[name], preset)
        joint = " and " if parts else ""
        parts += [joint if verb == last_verb else f"{joint}{verb} ", *words]
        last_verb = verb
        settings[key(name)] = "" if to is None else remedy.texts[name]
    own = [_BUTTONS[code, name] for name in remedy.changes if (code, name) in _BUTTONS]
    return {"parts": own or _capitalised(parts), "settings": settings}


def worded(message: Diagnostic, preset: str = "") -> dict[str, object]:
    """A diagnostic as the browser takes it. In a remedy's settings, an empty value clears one."""
    buttons = [_button(message.code, remedy, preset) for remedy in message.remedies]
    if message.code == "bad-key":
        # It has no control, so it could otherwise never be taken out of the address.
        word = str(message.values["key"])
        buttons = [{"parts": [f"Remove {word}"], "settings": {word: ""}}]
    return {
        "code": message.code,
        "field": key(message.option) if message.option in PAGE_OPTIONS else None,
        "parts": parts_of(message, preset),
        "remedies": buttons,
    }


def refusal(status: int, message: Diagnostic, preset: str = "") -> Reply:
    """`refused` holds the command's words, for a script."""
    return Reply.of(status, refused=without_ids(str(message)), **worded(message, preset))


def past_limit(limit: str, command: str | None) -> Reply:
    """The page gives up, where the command would carry on."""
    text = f"{_PAST_LIMIT} Run this instead: {{run}}" if command else _PAST_LIMIT
    return refusal(413, diagnostic("past-page-limit", None, text, limit=limit, run=command or ""))


CANCELLED = refusal(499, diagnostic("cancelled", None, "Cancelled."))
