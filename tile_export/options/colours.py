"""The kinds of value that hold colours."""

import re
import unicodedata
from collections.abc import Iterable

from .. import limits
from ..design.palettes import Material
from ..diagnostics import did_you_mean
from . import units
from .quoting import unspelt
from .value_types import ValueType, choose


def _cmyk(text: str) -> str:
    shares = [units.number(each.strip("%")) for each in re.split(r"\s*[,;]\s*|\s+", text.strip())]
    if len(shares) != 4 or not all(0 <= each <= 100 for each in shares):
        raise ValueError("give four percentages of ink, like cmyk(0,60,100,0)")
    if any(0 < each < 1 for each in shares) and max(shares) <= 1:
        raise ValueError("inks are in percent, from 0 to 100. Write 0.6 as 60")
    return f"cmyk({','.join(f'{round(each, 2):g}' for each in shares)})"


def _colour(text: str) -> str:
    import webcolors

    if inks := re.fullmatch(r"\s*cmyk\s*\((.*)\)\s*", text, re.IGNORECASE):
        return _cmyk(inks[1])
    word = "".join(text.lower().split())
    if re.fullmatch(r"#[0-9a-f]{3}|#?[0-9a-f]{6}", word):
        return str(webcolors.normalize_hex("#" + word.lstrip("#")))
    rgb = re.fullmatch(r"rgb\((\d{1,3}),(\d{1,3}),(\d{1,3})\)", word)
    if rgb and max(channels := tuple(map(int, rgb.groups()))) <= 255:
        return str(webcolors.rgb_to_hex(channels))
    if word not in (names := webcolors.names()):
        raise ValueError(
            f"'{word}' is not a colour. Use a CSS name, or hex like #ff0000."
            f"{did_you_mean(word, names)}"
        )
    return str(webcolors.name_to_hex(word))


STROKE = ValueType(
    "COLOUR|none", lambda text: "none" if text.strip().lower() == "none" else _colour(text)
)
COLOUR = ValueType("COLOUR", _colour)


def _material(text: str) -> Material:
    name, equals, colour = text.rpartition("=")
    name = unicodedata.normalize("NFC", " ".join(unspelt(name).split()))
    material = Material(_colour(colour), name)
    if equals and not (
        re.search(r"\w", name) and name.isprintable() and set(name).isdisjoint(",;")
    ):
        raise ValueError("give a colour's name in letters or digits, like oak=#ecd3b0")
    if len(name) > limits.NAME_LETTERS:
        raise ValueError(f"a colour's name has at most {limits.NAME_LETTERS} letters")
    return material


def _materials(words: Iterable[str]) -> tuple[Material, ...]:
    found = tuple(map(_material, words))
    seen: dict[str, Material] = {}
    for each in found:
        # Some disks ignore case.
        other = seen.setdefault(each.slug.casefold(), each)
        if other != each:
            raise ValueError(
                f"{_written(other)} and {_written(each)} would give their files the same name. "
                "Name them apart, like oak=#ecd3b0"
            )
    return found


def _written(material: Material) -> str:
    return f"{material.name}={material.colour}" if material.name else material.colour


def palette(names: Iterable[str]) -> ValueType[str | tuple[Material, ...]]:
    spellings = {"gray": "grey", "colourblind": "colorblind"}

    def read(text: str) -> str | tuple[Material, ...]:
        words = [word for word in re.split(r"[,;](?![^(=]*\))", text) if word.strip()]
        if len(words) > 1 or "=" in text or "(" in text:
            return _materials(words)
        name = re.sub(r"[-_ ]|scale", "", text.lower())
        if (name := spellings.get(name, name)) in names:
            return name
        try:
            return (_material(text.strip(",; ")),)
        except ValueError:
            return choose(text, names, ", or colours with commas")

    def show(value: str | tuple[Material, ...]) -> str:
        return value if isinstance(value, str) else ",".join(map(_written, value))

    return ValueType("NAME|COLOURS", read, show, tuple(names))
