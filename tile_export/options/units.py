"""Numbers, lengths and sizes as people type them. Results are in mm; faults raise ValueError."""

import math
import re
import unicodedata

_UNITS = {
    name: mm
    for mm, names in (
        (1.0, "mm millimeter millimeters millimetre millimetres"),
        (10.0, "cm centimeter centimeters centimetre centimetres"),
        (1000.0, "m meter meters metre metres"),
        (25.4, "in inch inches \" '' ″ ′′ \u201d \u201c"),
        (304.8, "ft foot feet ' ′ \u2019"),
        (25.4 / 72, "pt pts point points"),
    )
    for name in names.split()
}

#: What one unit of a drawing may be, in mm.
DRAWING_UNITS = {name: _UNITS[name] for name in ("mm", "cm", "m", "in", "ft", "pt")} | {
    "px": 25.4 / 96
}

_FEET_AND_INCHES = re.compile(
    r"(\d+) ?(?:ft\.?|foot|feet|['′\u2019])[ -]*"
    r"(\d[\d ./-]*?) ?(?:in\.?|inch|inches|[\"'′\u201d]*)"
)

PAPERS = {
    "a0": (841.0, 1189.0),
    "a1": (594.0, 841.0),
    "a2": (420.0, 594.0),
    "a3": (297.0, 420.0),
    "a4": (210.0, 297.0),
    "a5": (148.0, 210.0),
    "a6": (105.0, 148.0),
    "b0": (1000.0, 1414.0),
    "b1": (707.0, 1000.0),
    "b2": (500.0, 707.0),
    "b3": (353.0, 500.0),
    "b4": (250.0, 353.0),
    "b5": (176.0, 250.0),
    "b6": (125.0, 176.0),
    "b7": (88.0, 125.0),
    "b8": (62.0, 88.0),
    "b9": (44.0, 62.0),
    "b10": (31.0, 44.0),
    "sra3": (320.0, 450.0),
    "a3+": (329.0, 483.0),
    "letter": (215.9, 279.4),
    "legal": (215.9, 355.6),
    "tabloid": (279.4, 431.8),
    "ledger": (431.8, 279.4),
    "ansia": (215.9, 279.4),
    "ansib": (279.4, 431.8),
    "ansic": (431.8, 558.8),
    "ansid": (558.8, 863.6),
    "ansie": (863.6, 1117.6),
    "archa": (228.6, 304.8),
    "archb": (304.8, 457.2),
    "archc": (457.2, 609.6),
    "archd": (609.6, 914.4),
    "arche": (914.4, 1219.2),
    "arche1": (762.0, 1066.8),
}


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
    return round(number(amount, unit) * _UNITS[unit or "mm"], 9)


def length(text: str) -> float:
    return _in_mm(*_split_unit(text))


def unit_size(text: str) -> float | None:
    """The mm in the unit of a length, or None for a bare number."""
    return _UNITS.get(_split_unit(text)[1])


def drawing_unit(text: str) -> str:
    """The name in DRAWING_UNITS of a unit, however it is spelt."""
    word = re.sub("^pixels?$", "px", _tidy(text))
    for name, mm in DRAWING_UNITS.items():
        if word == name or _UNITS.get(word) == mm:
            return name
    raise ValueError(f"use one of {', '.join(DRAWING_UNITS)}")


def size(text: str, example: str = "300x200mm") -> tuple[float, float]:
    """WxH, where a unit on one side serves both, or a paper name. `example` is for the error."""
    text = _tidy(text)
    paper = re.fullmatch(r"(?:din|iso|us)?(.*?)(landscape|portrait)?", re.sub("[-_ ,]", "", text))
    if paper and (sides := PAPERS.get(paper[1].replace("plus", "+"))):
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
