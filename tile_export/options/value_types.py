"""The kinds of value that options take: how each is read from text and written back."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from .. import limits
from ..diagnostics import did_you_mean
from ..geometry.plane import Box, Size
from ..geometry.units import MM_PER_UNIT
from ..readers.file_kinds import advice_for_name
from ..shape.walls import PREFIX as WALLS_PREFIX
from ..shape.walls import Walls
from ..tiling.family import TILINGS, Tiling, tile_ab
from . import units
from .quoting import unspelt
from .walls import read_walls

T = TypeVar("T")


def _shown(value: object) -> str:
    """A value as text: a file without its folder, and several values with commas."""
    if isinstance(value, tuple):
        return ",".join(map(_shown, value))
    return value.name if isinstance(value, Path) else str(value)


@dataclass(frozen=True)
class ValueType(Generic[T]):
    #: What stands for the value in the help, like LEN.
    metavar: str
    #: Raises ValueError with the cause and what to type. The page shows it, so it names no flag.
    read: Callable[[str], T]
    #: Writes a value so that `read` gives it back.
    show: Callable[[T], str] = _shown
    #: The values to offer as choices.
    names: tuple[str, ...] = ()
    #: Whether `names` are the only values.
    closed: bool = False
    #: Whether the value is a length or a size, which may be typed with spaces and units.
    has_lengths: bool = False


@dataclass(frozen=True)
class NamedShape:
    """A sheet given like circle:200mm."""

    name: str
    width: float

    def __str__(self) -> str:
        return f"{self.name}:{self.width:.12g}mm"


#: The ways to give a sheet.
SheetValue = Size | NamedShape | Walls | Path

DRAWING_ENDINGS = (".svg", ".svgz", ".svg.gz", ".dxf")
PICTURE_ENDINGS = (
    ".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".webp", ".tif", ".tiff", ".gif", ".bmp",
    ".heic", ".heif", ".hif", ".avif",
)  # fmt: skip
# The words for a circle that may stand before or after its diameter.
_ROUND = r"round|circular|circle|diameter|diam\.?|dia\.?|[ø⌀∅]"


def _plain(value: float) -> str:
    return f"{value:.12g}"


def _bounded(value: float, least: float, most: float, unit: str = "") -> float:
    if not least <= value <= most:
        raise ValueError(f"use a value from {_plain(least)}{unit} to {_plain(most)}{unit}")
    return value


def _flag(text: str) -> bool:
    word = text.strip().lower()
    if word not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
        raise ValueError("use true or false")
    return word in ("true", "yes", "on", "1")


FLAG = ValueType("", _flag)


def whole(metavar: str, least: int, most: int) -> ValueType[int]:
    def read(text: str) -> int:
        digits = re.fullmatch(r"\s*([-+]?\d{1,30})(\.0*)?\s*", text)
        if not digits or not least <= int(digits[1]) <= most:
            end = f"to {most}" if most < 10**15 else f"with at most {len(str(most)) - 1} digits"
            raise ValueError(f"use a whole number from {least} {end}")
        return int(digits[1])

    return ValueType(metavar, read)


def number(metavar: str, least: float, most: float, suffix: str = "") -> ValueType[float]:
    """`suffix` is a pattern for words that may follow the number. % means hundredths."""

    def read(text: str) -> float:
        bare = re.sub(rf"\s*({suffix})\s*$", "", text, flags=re.IGNORECASE)
        return _bounded(units.number(bare) / (100 if "%" in text else 1), least, most)

    return ValueType(metavar, read, _plain)


def length(least: float = 0.0, most: float = limits.LONGEST_SIDE) -> ValueType[float]:
    return ValueType(
        "LEN",
        lambda text: _bounded(units.length(text), least, most, "mm"),
        lambda mm: f"{mm:.12g}mm",
        has_lengths=True,
    )


def _side(mm: float) -> float:
    return _bounded(mm, limits.SHORTEST_SIDE, limits.LONGEST_SIDE, "mm")


def _size(text: str, example: str = "300x200mm") -> Size:
    width, height = map(_side, units.size(text, example))
    return width, height


SIZE = ValueType("SIZE", _size, lambda size: f"{size[0]:.12g}x{size[1]:.12g}mm", has_lengths=True)


def choose(text: str, names: Iterable[str], otherwise: str = "") -> str:
    """The name that the text spells. In the error, `otherwise` follows the list of names."""
    known = {name.lower(): name for name in names}
    word = text.strip().lower().replace("_", "-")
    if word not in known:
        raise ValueError(
            f"use one of {', '.join(known.values())}{otherwise}.{did_you_mean(word, known)}"
        )
    return known[word]


def choice(metavar: str, names: Iterable[str]) -> ValueType[str]:
    return ValueType(metavar, lambda text: choose(text, names), names=tuple(names), closed=True)


def choices(metavar: str, names: Iterable[str]) -> ValueType[tuple[str, ...]]:
    def read(text: str) -> tuple[str, ...]:
        words = re.split(r"[,;\s]+", text.strip(" ,"))
        return tuple(dict.fromkeys(choose(word.lstrip("."), names) for word in words))

    return ValueType(metavar, read, names=tuple(names), closed=True)


def is_drawing(text: str) -> bool:
    return text.strip().lower().endswith(DRAWING_ENDINGS)


def is_picture_name(text: str) -> bool:
    return text.strip().lower().endswith(PICTURE_ENDINGS)


def _drawing(text: str) -> Path | None:
    """The drawing that the text names, or None if it names no file. Other files are refused."""
    if is_drawing(text):
        return _file(text)
    if advice := advice_for_name(text):
        raise ValueError(advice)
    return None


def at_home(path: Path) -> Path:
    """The path with a leading ~ expanded, which Windows' shells leave to the program."""
    return path.expanduser() if path.parts[:1] == ("~",) else path


def _path(text: str) -> Path:
    if not text.strip() or "\0" in text:
        raise ValueError("give a file name")
    return at_home(Path(text.strip()))


def _file(text: str) -> Path:
    """A file to read, whose name may be spelt as in a recorded command."""
    return _path(unspelt(text))


def _output(text: str) -> str:
    # Windows reads the end of "my dir\" as a quote, and runs on into the words that follow.
    if os.name == "nt" and '"' in text:
        folder, _, rest = text.partition('"')
        if rest.strip():
            raise ValueError(f'a \\ before a closing quote hides it. Write "{folder}"')
        text = folder + "/"
    # A Path would lose the closing slash that marks a folder.
    if text.endswith(("/", "\\")):
        return str(_path(text[:-1] + "/")) + "/"
    return str(_path(text))


def _name(text: str) -> str:
    if not text.strip():
        raise ValueError("give a name")
    return unspelt(text.strip())


NAME = ValueType("NAME", _name)
OUTPUT = ValueType("PATH", _output)
FILE = ValueType("FILE", _file)


def _crop(text: str) -> Box:
    words = re.split(r"\s*[,;]\s*|\s+", text.replace("%", "").strip())
    if len(words) == 4:
        left, top, right, bottom = (_bounded(units.number(each), 0, 100) for each in words)
        if left < right and top < bottom:
            return left, top, right, bottom
    raise ValueError(
        "give the part's left, top, right and bottom, in percent from the left and from the top: "
        "25,0,75,100 is the middle half"
    )


CROP = ValueType("L,T,R,B", _crop, lambda box: ",".join(map(_plain, box)))
#: Opens a curve that is given as SVG path data.
PATH_DATA = "path:"


def _path_data(text: str) -> str | None:
    if not text.strip().lower().startswith(PATH_DATA):
        return None
    data = " ".join(text.strip()[len(PATH_DATA) :].split())
    if not re.fullmatch(r"m[-+.,e0-9 mlhvcsqtaz]+", data, re.IGNORECASE | re.ASCII):
        raise ValueError('give SVG path data, like "path:M0 0C0.3 -0.3 0.7 0.3 1 0"')
    return PATH_DATA + data


def curve(names: Iterable[str]) -> ValueType[str | Path]:
    def read(text: str) -> str | Path:
        return _path_data(text) or _drawing(text) or choose(text, names, ", or an SVG or DXF file")

    return ValueType("NAME|FILE", read, names=tuple(names))


def motifs(names: Iterable[str]) -> ValueType[tuple[str | Path, ...]]:
    def read(text: str) -> tuple[str | Path, ...]:
        # A file's name may have commas of its own, so it is whatever the known words leave.
        words, known = text.strip(" ,").split(","), list[str | Path]()
        for end in (0, -1):
            while words and words[end].strip().lower() in names:
                known.append(words.pop(end).strip().lower())
        if sum(map(is_drawing, words)) > 1:
            raise ValueError("give one drawing")
        rest = ",".join(words)
        drawing = _drawing(rest)
        if words and not drawing:
            words = re.split(r"[,;\s]+", rest.strip())
            known += [choose(word, names, ", or an SVG file") for word in words]
        chosen = tuple(name for name in names if name in known)
        return (*chosen, drawing) if drawing else chosen

    return ValueType("M[,M...]|FILE", read, names=tuple(names))


def _named_shape(text: str, shapes: Iterable[str]) -> NamedShape | None:
    """Read circle:95mm, and also 95mm round, Ø95 or hexagon 95mm."""
    words = "|".join([_ROUND, *shapes])
    found = {word if word in shapes else "circle" for word in re.findall(words, text.lower())}
    if len(found) == 1:
        # "95mm in diameter" has its unit already, and "4 in diameter" has not.
        bare = re.sub(r"(?<=[a-z\"]) in (?=dia)", " ", text.lower())
        name, width = found.pop(), re.sub(rf"{words}|[:=]", " ", bare)
    elif ":" in text:
        name, _, width = text.partition(":")
        name = choose(name, [*shapes, WALLS_PREFIX[:-1]], " before the colon")
    else:
        return None
    if re.search(r"\d.*[x×].*\d", width):
        raise ValueError(f"a {name} has one width. Write it like {name}:200mm")
    return NamedShape(name, _side(units.length(width)))


def sheet(shapes: Iterable[str]) -> ValueType[SheetValue]:
    def read(text: str) -> SheetValue:
        if is_drawing(text) or is_picture_name(text):
            return _file(text)
        if walls := re.match(r"(?i)\s*walls?(\s*:|\s(?=.*(right|up|left|down)))", text):
            return read_walls(text[walls.end() :])
        if other := _drawing(text) or _named_shape(text, shapes):
            return other
        return _size(text, "300x200mm or circle:200mm")

    def show(value: SheetValue) -> str:
        return SIZE.show(value) if isinstance(value, tuple) else _shown(value)

    common = ("A4", "A3", "A2", "letter", "300x300mm", "600x400mm", "12x12in")
    names = (*common, *(f"{name}:200mm" for name in shapes))
    return ValueType("SIZE|SHAPE|FILE", read, show, names, has_lengths=True)


_COUNT = whole("COUNT|fill", 1, limits.LINE_TILES)
PIECES: ValueType[int | str] = ValueType(
    _COUNT.metavar, lambda text: "fill" if text.strip().lower() == "fill" else _COUNT.read(text)
)


def _tiling(text: str) -> Tiling:
    if ":" not in text:
        return TILINGS[choose(text, TILINGS, ", or two lengths like 2:3")]
    a, b = (units.number(each) for each in text.split(":", 1))
    if not 0 < max(a, b) <= limits.EDGE_RATIO * min(a, b) * (1 + 1e-12):
        raise ValueError(f"use two lengths from 1:{limits.EDGE_RATIO} to {limits.EDGE_RATIO}:1")
    return tile_ab(a, b)


TILING = ValueType("NAME|A:B", _tiling, lambda tiling: tiling.name, tuple(TILINGS))
_AREA = whole("outer|N[,N...]", 1, 1_000_000)


def _areas(text: str) -> str | tuple[int, ...]:
    if text.strip().lower() == "outer":
        return "outer"
    try:
        return tuple(sorted(set(map(_AREA.read, re.split(r"[,;+\s]+", text.strip(" ,"))))))
    except ValueError:
        raise ValueError("use outer, or the numbers of areas, from 1, like 1,3") from None


AREAS = ValueType(_AREA.metavar, _areas, names=("outer",))
UNIT = ValueType("UNIT", units.drawing_unit, names=tuple(MM_PER_UNIT), closed=True)


def files_in(value: object) -> list[Path]:
    """The files that an option's value names."""
    parts = value if isinstance(value, tuple) else (value,)
    return [part for part in parts if isinstance(part, Path)]


def with_files(value: object, change: Callable[[Path], Path]) -> object:
    """An option's value, with each file that it names changed."""
    if isinstance(value, tuple):
        return tuple(with_files(part, change) for part in value)
    return change(value) if isinstance(value, Path) else value
