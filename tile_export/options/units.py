"""Numbers, lengths and sizes as people type them. Results are in mm; faults raise ValueError."""

import math
import re
import unicodedata

from ..geometry.units import MM_PER_UNIT, PAPER_SIZES

# The unit of length that each spelling stands for.
_UNITS = {
    spelling: unit
    for unit, others in {
        "mm": "millimeter millimeters millimetre millimetres",
        "cm": "centimeter centimeters centimetre centimetres",
        "m": "meter meters metre metres",
        "in": "inch inches \" '' ″ ′′ \u201d \u201c",
        "ft": "foot feet ' ′ \u2019",
        "pt": "pts point points",
    }.items()
    for spelling in (unit, *others.split())
}

_FEET_AND_INCHES = re.compile(
    r"(\d+) ?(?:ft\.?|foot|feet|['′\u2019])[ -]*"
    r"(\d[\d ./-]*?) ?(?:in\.?|inch|inches|[\"'′\u201d]*)"
)


def _tidy(text: str) -> str:
    """Lower case, single spaces, and ½ and its like spelt out."""
    spaced = re.sub("([¼-¾⅐-⅞])", r" \1", text)
    plain = unicodedata.normalize("NFKC", spaced).replace("\u2044", "/").replace("\u2212", "-")
    return " ".join(plain.lower().split())


def _decimal(text: str, unit: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        whole, small = text.replace(",", ""), float(text.replace(",", "."))
        raise ValueError(
            f"this could mean {whole}{unit} or {small:g}{unit}. Write the one that you mean"
        )
    if re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?", text):
        text = re.sub("[, ]", "", text)
    elif re.fullmatch(r"[1-9]\d{0,2}([. ]\d{3})+,\d+", text):
        text = re.sub("[. ]", "", text)
    if not re.fullmatch(r"(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", text):
        raise ValueError("this is not a number. Write it like 12, 2.5 or 1/8")
    return float(text.replace(",", "."))


def number(text: str, unit: str = "") -> float:
    """A decimal or a fraction. `unit` is only shown in the messages."""
    text = _tidy(text)
    sign = -1 if text.startswith("-") else 1
    text = text[1:].lstrip() if text.startswith(("-", "+")) else text
    if fraction := re.fullmatch(r"(?:(\d+)[ -])?(\d+) ?/ ?(0*[1-9]\d*)", text):
        whole, above, below = (float(part or 0) for part in fraction.groups())
        value = whole + above / below
    else:
        value = _decimal(text, unit)
    if not math.isfinite(value):
        raise ValueError("this number is too large. Use a smaller one")
    return sign * value + 0.0


def _split_unit(text: str) -> tuple[str, str]:
    """A length's number and its unit, which may be empty."""
    if feet_and_inches := _FEET_AND_INCHES.fullmatch(_tidy(text)):
        return str(12 * float(feet_and_inches[1]) + number(feet_and_inches[2])), "in"
    found = re.fullmatch(r"(.*\d\.?)(\D*)", _tidy(text))
    if found is None:
        raise ValueError("this is not a length. Write it like 10mm, 2.5cm or 1/8in")
    unit = found[2].strip().removesuffix(".")
    if unit and unit not in _UNITS:
        raise ValueError(f"'{unit}' is not a unit. Use mm, cm, m, in, ft or pt")
    return found[1], unit


def _in_mm(amount: str, unit: str) -> float:
    return round(number(amount, unit) * MM_PER_UNIT[_UNITS[unit or "mm"]], 9)


def length(text: str) -> float:
    return _in_mm(*_split_unit(text))


def unit_of(text: str) -> str | None:
    """The unit of a length, as MM_PER_UNIT names it, or None for a bare number."""
    return _UNITS.get(_split_unit(text)[1])


def drawing_unit(text: str) -> str:
    """The name in MM_PER_UNIT of a unit, however it is spelt. Only a drawing has pixels."""
    word = _tidy(text)
    if word in ("px", "pixel", "pixels"):
        return "px"
    if word not in _UNITS:
        raise ValueError(f"use one of {', '.join(MM_PER_UNIT)}")
    return _UNITS[word]


def size(text: str, example: str = "300x200mm") -> tuple[float, float]:
    """WxH, where a unit on one side serves both, or a paper name. `example` is for the error."""
    text = _tidy(text)
    paper = re.fullmatch(r"(?:din|iso|us)?(.*?)(landscape|portrait)?", re.sub("[-_ ,]", "", text))
    if paper and (sides := PAPER_SIZES.get(paper[1].replace("plus", "+"))):
        short, long = sorted(sides)
        return {"landscape": (long, short), "portrait": (short, long)}.get(paper[2], sides)
    halves = re.split(r"(?<!p)x|[×*✕]|by", text)
    if len(halves) != 2 or not all(re.search(r"\d", half) for half in halves):
        raise ValueError(
            f"this is not a size. Write it like {example}, or name a paper: A0 to A6, B0 to B10, "
            "SRA3, A3+, letter, legal, tabloid, ledger, ANSI-A to E or ARCH-A to E, "
            "with -landscape if you like"
        )
    (width, first), (height, second) = map(_split_unit, halves)
    return _in_mm(width, first or second), _in_mm(height, second or first)
