"""One module a format. Each has `write(content, settings, file)`, and loads only when used.

They know nothing of how a drawing was made, and may import `geometry` alone.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import BinaryIO

from .. import limits
from ..geometry.drawing import Drawing, ExportSettings, TileTable
from ..geometry.mesh import BuildPlate
from .cleanup import tidied

Content = Drawing | TileTable | BuildPlate

DXF_VERSIONS = ("R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018")


@dataclass(frozen=True)
class Format:
    media_type: str
    #: The most tiles that it takes, as fills or as a table.
    most_tiles: int
    #: Whether it shows the drawing, rather than listing the tiles of a TileTable.
    picture: bool = True
    #: Options that other formats do not have.
    options: tuple[str, ...] = ()
    #: Whether the command that it records has to be ASCII.
    only_ascii: bool = False
    #: Whether it takes the drawing's pieces as BuildPlate.
    solid: bool = False
    #: Its module, if that cannot have the format's name.
    module: str = ""


FORMATS = {
    "svg": Format("image/svg+xml", limits.FILLED_TILES, options=("join_paths",)),
    "dxf": Format(
        "image/vnd.dxf", limits.LINE_TILES, options=("dxf_version", "dxf_arcs"), only_ascii=True
    ),
    "pdf": Format("application/pdf", limits.FILLED_TILES, options=("icc", "cut_contour")),
    "png": Format("image/png", limits.LINE_TILES, options=("dpi",)),
    "csv": Format("text/csv", limits.LISTED_TILES, picture=False),
    "mat": Format("application/x-matlab-data", limits.FILLED_TILES, picture=False, only_ascii=True),
    "stl": Format("model/stl", limits.PIECES, options=("thickness", "magnet"), solid=True),
    "3mf": Format(
        "model/3mf", limits.PIECES, options=("thickness", "magnet"), solid=True, module="three_mf"
    ),
}
FORMAT_OPTIONS = {option for spec in FORMATS.values() for option in spec.options}


def options_of_others(formats: Iterable[str]) -> set[str]:
    """The options that only formats other than these have."""
    return FORMAT_OPTIONS - {option for name in formats for option in FORMATS[name].options}


def format_of(output: str | None) -> str | None:
    """The format that a file name's ending stands for, if any."""
    ending = Path(output or "").suffix[1:].lower()
    return ending if ending in FORMATS else None


def write(name: str, content: Content, settings: ExportSettings, file: BinaryIO) -> None:
    content = tidied(content) if isinstance(content, Drawing) else content
    import_module(f"{__name__}.{FORMATS[name].module or name}").write(content, settings, file)
