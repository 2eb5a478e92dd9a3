"""A single-stroke alphabet, for labels and for numbers that a beam can draw."""

import unicodedata
from functools import cache

import numpy as np

from .paths import CONTROL, ON, START, Paths

#: Capitals and digits are this high, in the alphabet's own units.
CAPITAL = 10.0
#: The type size.
EM = CAPITAL / 0.7
_SPACING = 2.4

# Strokes are parted by semicolons. A point after ~ pulls the stroke towards it, and between two
# such points the stroke passes half way.
_O, _BOWL = "3,0 ~0,0 ~0,10 ~6,10 ~6,0 3,0", "2.5,0 ~0,0 ~0,7 ~5,7 ~5,0 2.5,0"
_WIDE_O, _P = "3.8,0 ~0,0 ~0,10 ~7.6,10 ~7.6,0 3.8,0", "0,0 0,10 3,10 ~6,10 ~6,4.6 3,4.6 0,4.6"
_ARCH = "0,4.5 ~0.5,7 ~5,7 5,4.5 5,0"
_S = "5.8,8.6 ~5,10 ~0.2,10 ~0.2,6 ~6,4.4 ~6,0 ~0.8,0 0,1.6"
_AE = _BOWL + "; 5,3.6 10,3.6 ~10,7 ~5,7 ~5,0 ~9,0 9.8,1"
_DOTLESS = {"i": "\u0131", "j": "\u0237"}
# fmt: off
_GLYPHS = {
    "0": _O, "1": "1,8 3.5,10 3.5,0", "2": "0.3,8 ~0.6,10 ~5.7,10 ~5.7,5.8 3,3.3 0,0 6,0",
    "3": "0.4,8.8 ~1.2,10 ~5.6,10 ~5.6,5.4 2.4,5.4 ~6,5.4 ~6,0 ~1,0 0,1.4",
    "4": "4.6,0 4.6,10 0,3 6,3", "5": "5.5,10 1,10 0.5,5.5 ~1.5,6.4 ~6,6.4 ~6,0 ~1,0 0,1.4",
    "6": "5,9.6 ~4.2,10 ~0,10 0,4 ~0,0 ~6,0 ~6,6.3 ~0.8,6.3 0,4", "7": "0,10 6,10 2,0",
    "8": "3,5.4 ~0.4,5.4 ~0.4,10 ~5.6,10 ~5.6,5.4 3,5.4 ~0,5.4 ~0,0 ~6,0 ~6,5.4 3,5.4",
    "9": "1,0.4 ~1.8,0 ~6,0 6,6 ~6,10 ~0,10 ~0,3.7 ~5.2,3.7 6,6",
    "A": "0,0 3.6,10 7.2,0; 1.1,3 6.1,3",
    "B": "0,5.3 3,5.3 ~5.7,5.3 ~5.7,10 3,10 0,10 0,0 3.2,0 ~6.2,0 ~6.2,5.3 3,5.3",
    "C": "6.8,8.4 ~5.8,10 ~0,10 ~0,0 ~5.8,0 6.8,1.6",
    "D": "0,0 0,10 2.6,10 ~6.8,10 ~6.8,0 2.6,0 0,0",
    "E": "5.8,10 0,10 0,0 5.8,0; 0,5.2 5,5.2", "F": "5.8,10 0,10 0,0; 0,5.2 5,5.2",
    "G": "6.8,8.4 ~5.8,10 ~0,10 ~0,0 ~7,0 7,4.6 4,4.6",
    "H": "0,10 0,0; 6.4,10 6.4,0; 0,5.2 6.4,5.2",
    "I": "0,10 3,10; 1.5,10 1.5,0; 0,0 3,0", "J": "4.5,10 4.5,3 ~4.5,0 ~0,0 0,2.4",
    "K": "0,10 0,0; 6,10 0,3.6; 2.2,5.9 6.2,0", "L": "0,10 0,0 5.5,0", "M": "0,0 0,10 4,2 8,10 8,0",
    "N": "0,0 0,10 6.4,0 6.4,10", "O": _WIDE_O, "P": _P, "Q": _WIDE_O + "; 4.6,2.4 7.6,-1",
    "R": _P + "; 3,4.6 6,0", "S": _S,
    "T": "0,10 7,10; 3.5,10 3.5,0", "U": "0,10 0,3.4 ~0,0 ~6.4,0 6.4,3.4 6.4,10",
    "V": "0,10 3.5,0 7,10", "W": "0,10 2.4,0 4.8,9 7.2,0 9.6,10", "X": "0,10 6.6,0; 6.6,10 0,0",
    "Y": "0,10 3.4,4.6 6.8,10; 3.4,4.6 3.4,0", "Z": "0,10 6.2,10 0,0 6.2,0",
    "a": _BOWL + "; 5,7 5,0", "b": _BOWL + "; 0,10.5 0,0",
    "c": "4.8,5.8 ~4,7 ~0,7 ~0,0 ~4,0 4.8,1.2",
    "d": _BOWL + "; 5,10.5 5,0", "e": "0,3.6 5,3.6 ~5,7 ~0,7 ~0,0 ~4,0 4.8,1",
    "f": "3.8,10.4 ~1.2,10.8 1.2,8 1.2,0; 0,7 3.5,7", "g": _BOWL + "; 5,7 5,0 ~5,-3 ~1,-3 0.3,-2",
    "h": "0,10.5 0,0; " + _ARCH, "i": "0.3,7 0.3,0; 0.3,9.4 0.3,9.9",
    "j": "2,7 2,-1 ~2,-3 0,-3; 2,9.4 2,9.9", "k": "0,10.5 0,0; 4.4,7 0,2.6; 1.7,4.3 4.7,0",
    "l": "0,10.5 0,1.6 ~0,0 1.4,0", "n": "0,7 0,0; " + _ARCH, "o": _BOWL,
    "m": "0,7 0,0; 0,4.8 ~0.4,7 ~4,7 4,4.8 4,0; 4,4.8 ~4.4,7 ~8,7 8,4.8 8,0",
    "p": _BOWL + "; 0,7 0,-3", "q": _BOWL + "; 5,7 5,-3", "r": "0,7 0,0; 0,4 ~0.5,7 3.4,7",
    "s": "4.4,6 ~3.8,7 ~0.2,7 ~0.2,4.2 ~4.6,3 ~4.6,0 ~0.6,0 0,1.1",
    "t": "1.2,9.4 1.2,1.8 ~1.2,0 3.5,0; 0,7 3.5,7", "u": "0,7 0,2.5 ~0,0 ~4.5,0 5,2.5; 5,7 5,0",
    "v": "0,7 2.6,0 5.2,7", "w": "0,7 1.9,0 3.8,6.4 5.7,0 7.6,7", "x": "0,7 5,0; 5,7 0,0",
    "y": "0,7 2.6,0; 5.2,7 2,-1.6 ~1.5,-3 0.3,-3", "z": "0,7 4.8,7 0,0 4.8,0",
    ".": "0.3,0 0.3,0.5", ",": "0.6,0.6 0,-1.6", ":": "0.3,0 0.3,0.5; 0.3,6 0.3,6.5",
    "-": "0,4 3.6,4", "_": "0,-2 6,-2", "/": "0,-1 4,10.5", "+": "0,4.5 6,4.5; 3,1.5 3,7.5",
    "(": "2.2,11 ~0,8 ~0,0.5 2.2,-2.5", ")": "0,11 ~2.2,8 ~2.2,0.5 0,-2.5",
    "#": "2.4,10 1.2,0; 5.4,10 4.2,0; 0.3,6.8 6.6,6.8; 0,3.2 6.3,3.2",
    "%": "7,10 1,0; 1.5,6 ~0,6 ~0,10 ~3,10 ~3,6 1.5,6; 6.5,0 ~5,0 ~5,4 ~8,4 ~8,0 6.5,0",
    "!": "0.3,10 0.3,3; 0.3,0 0.3,0.5", "'": "0.3,10.5 0.3,7.5", '"': "0,10.5 0,7.5; 2,10.5 2,7.5",
    "?": "0,8.2 ~0.4,10 ~5,10 ~5,6.2 ~2.4,5 2.4,3; 2.4,0 2.4,0.5", "$": _S + "; 3,11.4 3,-1.4",
    "&": "7.2,0 2,6.6 ~0.6,8.4 ~1.8,10 ~4.6,10 ~4.6,7.2 ~0,4.6 ~0,0 ~5.6,0 6.8,4.6",
    "*": "3,10 3,3; 0,8.2 6,4.8; 0,4.8 6,8.2", ";": "0.6,0.6 0,-1.6; 0.6,6 0.6,6.5",
    "<": "6,7.5 0,4.5 6,1.5", ">": "0,7.5 6,4.5 0,1.5", "=": "0,6 6,6; 0,3 6,3",
    "@": "6.4,6.4 ~2.4,7 ~2.4,1.6 ~6,1.6 6.4,6.4 6.4,3 ~6.4,1.6 ~9,1.6 ~9,9.6 ~0,9.6 ~0,-1 6.6,-1",
    "[": "2.4,11 0,11 0,-2.5 2.4,-2.5", "]": "0,11 2.4,11 2.4,-2.5 0,-2.5", "\\": "0,10.5 4,-1",
    "{": "3,11 ~1.4,11 ~1.4,4.2 0,4.2 ~1.4,4.2 ~1.4,-2.5 3,-2.5", "|": "0.3,11 0.3,-2.5",
    "}": "0,11 ~1.6,11 ~1.6,4.2 3,4.2 ~1.6,4.2 ~1.6,-2.5 0,-2.5", "^": "0,6.5 2.6,10 5.2,6.5",
    "`": "0,10.5 1.8,8.4", "~": "0,4 ~1.5,6.4 ~4.5,2.6 6,5",
    # Letters that Unicode does not make of another and an accent.
    "ß": "0,0 0,7.6 ~0,10.5 ~4.6,10.5 ~4.6,6 2.2,6 ~5.4,6 ~5.4,0 1.8,0",
    "Æ": "0,0 5,10 10,10; 5,10 5,0 10,0; 5,5.2 9.4,5.2; 1.5,3 5,3", "æ": _AE + "; 5,7 5,0",
    "Œ": "10,10 4,10 ~0,10 ~0,0 4,0 10,0; 5,10 5,0; 5,5.2 9.4,5.2", "œ": _AE,
    "Þ": "0,0 0,10; 0,7.8 3,7.8 ~6,7.8 ~6,2.4 3,2.4 0,2.4", "þ": _BOWL + "; 0,10.5 0,-3",
    "ð": _BOWL + "; 5,3.5 ~5,9 1.4,10.5; 1.8,8.4 5,10.2", _DOTLESS["i"]: "0.3,7 0.3,0",
    _DOTLESS["j"]: "2,7 2,-1 ~2,-3 0,-3", "ĸ": "0,7 0,0; 4.4,7 0,2.6; 1.7,4.3 4.7,0",
    "Ŋ": "0,0 0,10 6.4,0; 6.4,10 6.4,-1 ~6.4,-3 4,-3", "ŋ": f"0,7 0,0; {_ARCH} ~5,-3 3,-3",
}
_GLYPHS |= {
    letter: f"{_GLYPHS[plain]}; {bar}" for letter, plain, bar in (
        ("Ø", "O", "0.4,-0.6 7.2,10.6"), ("ø", "o", "0,-0.6 5,7.6"), ("Ł", "L", "-1,3.6 3,6.2"),
        ("ł", "l", "-1,4.4 1.8,6.6"), ("Đ", "D", "-1,5.2 3,5.2"), ("Ð", "D", "-1,5.2 3,5.2"),
        ("đ", "d", "2.6,9 6.2,9"), ("Ħ", "H", "-1,7.8 7.4,7.8"), ("ħ", "h", "-1,9 2.6,9"),
        ("Ŧ", "T", "1.4,5 5.6,5"), ("ŧ", "t", "0,4 3.2,4"), ("Ŀ", "L", "3.6,5 3.6,5.5"),
        ("ŀ", "l", "2.6,5 2.6,5.5"), ("ŉ", "n", "0,10.8 -0.6,8.8"),
    )
}
# Accents, by their Unicode names. Each is drawn about the middle of its letter's top or foot.
_ABOVE = {
    "GRAVE ACCENT": "-1.2,3.4 0.6,1.6", "ACUTE ACCENT": "1.2,3.4 -0.6,1.6",
    "CIRCUMFLEX ACCENT": "-1.8,1.6 0,3.4 1.8,1.6", "CARON": "-1.8,3.4 0,1.6 1.8,3.4",
    "TILDE": "-2,1.8 ~-1,3.8 ~1,1 2,3", "MACRON": "-2,2.2 2,2.2",
    "BREVE": "-1.8,3.2 ~0,0.4 1.8,3.2", "DOT ABOVE": "0,2.2 0,2.7",
    "DIAERESIS": "-1.4,2.2 -1.4,2.7; 1.4,2.2 1.4,2.7",
    "RING ABOVE": "0,1.3 ~-1.2,1.3 ~-1.2,3.6 ~1.2,3.6 ~1.2,1.3 0,1.3",
    "DOUBLE ACUTE ACCENT": "-1.6,1.6 -0.4,3.4; 0.8,1.6 2,3.4",
    "DOUBLE GRAVE ACCENT": "1.6,1.6 0.4,3.4; -0.8,1.6 -2,3.4",
    "INVERTED BREVE": "-1.8,1.6 ~0,4.4 1.8,1.6", "HOOK ABOVE": "-1,3.4 ~2,3.8 0,1.6",
}
_BELOW = {
    "CEDILLA": "0,0 0,-1.2 ~2.4,-2.6 -1,-3", "OGONEK": "2,0 ~-0.6,-3 2.4,-2.8",
    "COMMA BELOW": "0.3,-1.6 -0.4,-3.4", "DOT BELOW": "0,-2 0,-2.5", "MACRON BELOW": "-2,-2 2,-2",
    "CIRCUMFLEX ACCENT BELOW": "-1.8,-3.4 0,-1.6 1.8,-3.4",
    "BREVE BELOW": "-1.8,-1.6 ~0,-4 1.8,-1.6", "TILDE BELOW": "-2,-3 ~-1,-1 ~1,-3.8 2,-1.8",
    "DIAERESIS BELOW": "-1.4,-2 -1.4,-2.5; 1.4,-2 1.4,-2.5",
    "RING BELOW": "0,-1.3 ~-1.2,-1.3 ~-1.2,-3.6 ~1.2,-3.6 ~1.2,-1.3 0,-1.3",
}
# This one is drawn from the top right corner.
_HORN = "-0.8,-1 ~1,-1 1,1"
# fmt: on
#: Stands for a letter that the alphabet does not have.
_UNKNOWN = "0,0 0,7 5,7 5,0 0,0"
# Typographers' quotes and dashes, the times sign, and the stroke of a fraction.
_PLAIN = str.maketrans("\u2018\u2019\u201c\u201d\u2010\u2013\u2014\u00d7\u2044", "''\"\"---x/")
# Two accents on a capital are pressed down to this height.
_HIGHEST = 14.4


def _stroke(text: str) -> Paths:
    given = [
        (word[0] == "~", complex(*map(float, word.lstrip("~").split(",")))) for word in text.split()
    ]
    points, kinds = [given[0][1]], [START]
    for number, (pulls, point) in enumerate(given[1:], 1):
        if pulls:
            also_pulls, following = given[number + 1]
            end = (point + following) / 2 if also_pulls else following
            points += [(points[-1] + 2 * point) / 3, (end + 2 * point) / 3, end]
            kinds += [CONTROL, CONTROL, ON]
        elif point != points[-1]:
            points.append(point)
            kinds.append(ON)
    return Paths(np.array(points).view(float).reshape(-1, 2), np.array(kinds, dtype=np.uint8))


def _strokes(text: str) -> Paths:
    return Paths.join([_stroke(each) for each in text.split(";")])


def _accented(letter: str, accents: list[str]) -> Paths:
    """An accent that the alphabet does not have is left out."""
    if not _ABOVE.keys().isdisjoint(accents):
        letter = _DOTLESS.get(letter, letter)
    drawn = [_strokes(_GLYPHS.get(letter, _UNKNOWN))]
    (left, _), (right, height) = drawn[0].points.min(axis=0), drawn[0].points.max(axis=0)
    middle, top = (left + right) / 2, height
    for accent in accents:
        if accent in _ABOVE:
            drawn.append(_strokes(_ABOVE[accent]).moved([middle, top]))
            top += 3
        elif accent in _BELOW:
            drawn.append(_strokes(_BELOW[accent]).moved([middle, 0]))
        elif accent == "HORN":
            drawn.append(_strokes(_HORN).moved([right, height]))
    strokes = Paths.join(drawn)
    return strokes.transformed(np.diag([1, _HIGHEST / max(strokes.points[:, 1].max(), _HIGHEST)]))


def _in_a_row(letters: str) -> tuple[Paths, float]:
    placed, x = [], 0.0
    for strokes, advance in map(glyph, letters):
        placed.append(strokes.moved([x, 0]))
        x += advance
    return Paths.join(placed), x


@cache
def glyph(letter: str) -> tuple[Paths, float]:
    """A letter's strokes, from the left end of its baseline, and how far on the next one starts."""
    if letter.isspace():
        return Paths.lines([]), 4.0
    plain = letter if letter in _GLYPHS else unicodedata.normalize("NFKD", letter.translate(_PLAIN))
    if len(plain) > 1 and not unicodedata.combining(plain[1]) and plain[0] in _GLYPHS:
        # A ligature.
        return _in_a_row(unicodedata.normalize("NFC", plain))
    accents = [unicodedata.name(each, "").removeprefix("COMBINING ") for each in plain[1:]]
    strokes = _accented(plain[0], accents)
    # An accent may be wider than its letter.
    strokes = strokes.moved([max(0, -strokes.points[:, 0].min() - 1), 0])
    width = 6.0 if plain in set("0123456789") else float(strokes.points[:, 0].max())
    return strokes.moved([_SPACING / 2, 0]), width + _SPACING


def text_width(text: str, height: float) -> float:
    return sum(glyph(letter)[1] for letter in text) * height / CAPITAL


def text_paths(text: str, height: float) -> Paths:
    """The strokes of a text, from the left end of its baseline, with capitals so high."""
    return _in_a_row(text)[0].transformed(np.eye(2) * height / CAPITAL)
