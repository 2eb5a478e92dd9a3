"""One module a format. Each has `write(content, settings, file)`, and loads only when used.

They know nothing of how a drawing was made, and may import `geometry` and `readers`.
"""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import BinaryIO

from .. import limits
from ..geometry.drawing import Drawing, Settings, TileTable

DXF_VERSIONS = ("R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018")


@dataclass(frozen=True)
class Format:
    #: The most tiles that it takes, as fills or as a table.
    most_tiles: int
    #: Whether it takes a Drawing, rather than a TileTable.
    picture: bool = True
    #: An option that only this format has.
    option: str | None = None
    #: Whether the command that it records has to be ASCII.
    only_ascii: bool = False


FORMATS = {
    "svg": Format(limits.FILLED_TILES),
    "dxf": Format(limits.LINE_TILES, option="dxf_version", only_ascii=True),
    "pdf": Format(limits.FILLED_TILES),
    "png": Format(limits.LINE_TILES, option="dpi"),
    "csv": Format(limits.LISTED_TILES, picture=False),
    "mat": Format(limits.FILLED_TILES, picture=False, only_ascii=True),
}


def format_of(output: str | None) -> str | None:
    """The format that a file name's ending stands for, if any."""
    ending = Path(output or "").suffix[1:].lower()
    return ending if ending in FORMATS else None


def write(name: str, content: Drawing | TileTable, settings: Settings, file: BinaryIO) -> None:
    import_module(f"{__name__}.{name}").write(content, settings, file)
