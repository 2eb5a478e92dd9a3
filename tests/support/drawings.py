"""Write the drawings that users bring, and read sheets from them."""

from pathlib import Path

import ezdxf

from tile_export.readers.sheet import read_sheet

MM = 'width="200mm" height="200mm" viewBox="0 0 200 200"'
SPACES = (
    'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
    'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
)


def _fresh(ending):
    return Path(f"shape{len(list(Path().glob('shape*')))}.{ending}")


def svg(body, size=MM, before="", encoding="utf-8"):
    (path := _fresh("svg")).write_bytes(
        f"{before}<svg {SPACES} {size}>{body}</svg>".encode(encoding)
    )
    return path


def dxf(draw, version="R2010", units=4, form="asc"):
    """`draw` gets the model space."""
    document = ezdxf.new(version, units=units)
    draw(document.modelspace())
    document.saveas(path := _fresh("dxf"), fmt=form)
    return path


def sheet_in(path, layer=None, fit=None):
    """The sheet's area, and the warnings as one text."""
    sheet, notes = read_sheet(path, layer, fit)
    return sheet.polygon(0.005), " ".join(map(str, notes))
