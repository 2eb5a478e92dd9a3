"""One module a format. Each has `write(content, settings, file)`, and loads only when used.

They know nothing of how a drawing was made, and may import `geometry` and `readers`.
"""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import BinaryIO

from .. import limits
from ..geometry.drawing import Drawing, Settings, TileTable
from .tidy import tidied

DXF_VERSIONS = ("R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018")


@dataclass(frozen=True)
class Format:
    media_type: str
    #: The most tiles that it takes, as fills or as a table.
    most_tiles: int
    #: Whether it takes a Drawing, rather than a TileTable.
    picture: bool = True
    #: Options that other formats do not have.
    options: tuple[str, ...] = ()
    #: Whether the command that it records has to be ASCII.
    only_ascii: bool = False


FORMATS = {
    "svg": Format("image/svg+xml", limits.FILLED_TILES, options=("join_paths",)),
    "dxf": Format(
        "image/vnd.dxf", limits.LINE_TILES, options=("dxf_version", "dxf_arcs"), only_ascii=True
    ),
    "pdf": Format("application/pdf", limits.FILLED_TILES),
    "png": Format("image/png", limits.LINE_TILES, options=("dpi",)),
    "csv": Format("text/csv", limits.LISTED_TILES, picture=False),
    "mat": Format("application/x-matlab-data", limits.FILLED_TILES, picture=False, only_ascii=True),
}
FORMAT_OPTIONS = {option for spec in FORMATS.values() for option in spec.options}


def format_of(output: str | None) -> str | None:
    """The format that a file name's ending stands for, if any."""
    ending = Path(output or "").suffix[1:].lower()
    return ending if ending in FORMATS else None


def write(name: str, content: Drawing | TileTable, settings: Settings, file: BinaryIO) -> None:
    content = tidied(content) if isinstance(content, Drawing) else content
    import_module(f"{__name__}.{name}").write(content, settings, file)
