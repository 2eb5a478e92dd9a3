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
        (25.4 / 72, "pt pts point points"),
    )
    for name in names.split()
}

PAPERS = {
    "a0": (841.0, 1189.0),
    "a1": (594.0, 841.0),
    "a2": (420.0, 594.0),
    "a3": (297.0, 420.0),
    "a4": (210.0, 297.0),
    "a5": (148.0, 210.0),
    "a6": (105.0, 148.0),
    "letter": (215.9, 279.4),
    "legal": (215.9, 355.6),
    "tabloid": (279.4, 431.8),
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
    """A decimal or a fraction. `unit` only adorns the messages."""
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
    found = re.fullmatch(r"(.*\d\.?)(\D*)", _tidy(text))
    if found is None:
        raise ValueError("this is not a length. Write it like 10mm, 2.5cm or 1/8in")
    unit = found[2].strip().removesuffix(".")
    if unit and unit not in _UNITS:
        raise ValueError(f"'{unit}' is not a unit. Use mm, cm, m, in or pt")
    return found[1], unit


def _in_mm(amount: str, unit: str) -> float:
    return round(number(amount, unit) * _UNITS[unit or "mm"], 9)


def length(text: str) -> float:
    return _in_mm(*_split_unit(text))


def size(text: str) -> tuple[float, float]:
    """WxH, where a unit on one side serves both, or a paper name."""
    text = _tidy(text)
    paper = re.fullmatch(
        r"(?:(?:din|iso|us)[-_ ]?)?(a ?\d|[a-z]+?)[-_ ,]*(landscape|portrait)?", text
    )
    if paper and (sides := PAPERS.get(paper[1].replace(" ", ""))):
        return (sides[1], sides[0]) if paper[2] == "landscape" else sides
    halves = re.split(r"(?<!p)x|[×*✕]|by", text)
    if len(halves) != 2 or not all(re.search(r"\d", half) for half in halves):
        raise ValueError(
            "this is not a size. Write it like 300x200mm, or name a paper: A0 to A6, letter, "
            "legal or tabloid, with -landscape if you like"
        )
    (width, first), (height, second) = map(_split_unit, halves)
    return _in_mm(width, first or second), _in_mm(height, second or first)
