"""Vector PDF, written without cairo. Each layer is an optional content group."""

import hashlib
import io
import math
import re
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from typing import BinaryIO

import numpy as np
import pydyf

from ..geometry.cleanup import shortened
from ..geometry.colour import CUT_CONTOUR, PLATES
from ..geometry.drawing import Drawing, ExportSettings, Label, Mark, Page, Pen, ProgressCounter
from ..geometry.paths import Paths
from ..geometry.plane import Box
from ..geometry.polygons import from_polygons, parts
from ..geometry.raster import Photo, Raster
from ..geometry.stroke_font import EM, glyph
from ..geometry.units import INCH
from .notation import POINT, SLOT, Notation, copied, filled_in, format_paths, numbers
from .pdf_inks import Inks, separation

# Points in a mm. Rounded down, as the boxes are rounded up, so that nothing passes the page.
_POINTS = 2.8346456692
_CHUNK_COPIES = 50_000
# No printer shows more than _FINEST_DPI. A picture of over _LOSSLESS_PIXELS is stored as a JPEG.
_FINEST_DPI, _LOSSLESS_PIXELS = 600, 8_000_000
_SPACES = {"L": "/DeviceGray", "RGB": "/DeviceRGB", "CMYK": "/DeviceCMYK"}
# The most letters in one font.
_CODES = 256


def _path_operators(paths: Paths, paint: str, start: str = "") -> str:
    words = Notation(f"{start}@ m", " @ m", " @ l", (" @", " @", " @ c"), " h", f" {paint}\n")
    return format_paths(paths, words)


def _paint(pen: Pen) -> str:
    """The operator that fills a path, strokes it, or does both."""
    return "B" if pen.fill and pen.stroke else "f" if pen.fill else "S"


def _name(text: str) -> str:
    """The text, escaped as a PDF name."""
    return re.sub(rb"[^\w-]", lambda found: b"#%02X" % found[0][0], text.encode()).decode()


def _box(box: Box) -> pydyf.Array:
    return pydyf.Array([math.ceil(side * _POINTS * 1e5) / 1e5 for side in box])


def _to_unicode(letters: str) -> str:
    """The ToUnicode map, by which a viewer can search and copy a font's text."""
    pairs = "".join(
        f"1 beginbfchar <{code:02X}> <{letter.encode('utf-16-be').hex()}> endbfchar\n"
        for code, letter in enumerate(letters)
    )
    return (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap /CMapName /Letters def\n"
        f"/CMapType 2 def 1 begincodespacerange <00> <FF> endcodespacerange\n{pairs}"
        "endcmap CMapName currentdict /CMap defineresource pop end end\n"
    )


class _Writer:
    def __init__(self, drawing: Drawing, inks: Inks) -> None:
        self.pdf, self._inks, self.digest = pydyf.PDF(), inks, hashlib.shake_128()
        layers = [layer for page in drawing.pages for layer in page.layers]
        self._tally = ProgressCounter("Writing PDF", layers)
        self._forms: dict[tuple[bytes, Pen], bytes] = {}
        self._images: dict[Raster, bytes] = {}
        self._groups = {
            name: self._add(pydyf.Dictionary({"Type": "/OCG", "Name": pydyf.String(name)}))
            for name in dict.fromkeys(layer.name for layer in layers)
        }
        order = pydyf.Array(self._groups.values())
        self.pdf.catalog["OCProperties"] = pydyf.Dictionary(
            {"OCGs": order, "D": pydyf.Dictionary({"Order": order})}
        )
        self.pdf.catalog["ViewerPreferences"] = pydyf.Dictionary({"PrintScaling": "/None"})
        text = "".join(label.text for page in drawing.pages for label in page.labels)
        letters = "".join(sorted(set(text)))
        self._codes = {letter: divmod(place, _CODES) for place, letter in enumerate(letters)}
        self._fonts = {
            f"Text{start // _CODES}": self._font(letters[start : start + _CODES])
            for start in range(0, len(letters), _CODES)
        }

    def _add(self, item: pydyf.Object) -> bytes:
        self.pdf.add_object(item)
        return bytes(item.reference)

    def _packed(self, data: bytes, packing: str, **extra: object) -> bytes:
        self.digest.update(data)
        return self._add(pydyf.Stream([data], {**extra, "Filter": packing}))

    def _stream(self, chunks: Iterable[str], **extra: object) -> bytes:
        packer = zlib.compressobj(4)
        data = b"".join([*(packer.compress(chunk.encode()) for chunk in chunks), packer.flush()])
        return self._packed(data, "/FlateDecode", **extra)

    def _font(self, letters: str) -> bytes:
        """A Type 3 font of our stroked letters, so that the labels are still text."""
        drawings, widths = {}, []
        for letter in letters:
            strokes, width = glyph(letter)
            opening = f"{width:.2f} 0 -2 -5 {width + 2:.2f} 15 d1 1 w 1 J 1 j\n"
            text = _path_operators(strokes, "S") if len(strokes) else ""
            drawings[f"u{ord(letter):04X}"] = self._stream([opening, text])
            widths.append(round(width, 2))
        names = pydyf.Array([0, *(f"/{name}" for name in drawings)])
        font = {
            "Type": "/Font",
            "Subtype": "/Type3",
            "Name": "/Strokes",
            "FontBBox": pydyf.Array([-2, -5, max(widths) + 2, 15]),
            "FontMatrix": pydyf.Array([1 / EM, 0, 0, 1 / EM, 0, 0]),
            "CharProcs": pydyf.Dictionary(drawings),
            "Encoding": pydyf.Dictionary({"Type": "/Encoding", "Differences": names}),
            "FirstChar": 0,
            "LastChar": len(letters) - 1,
            "Widths": pydyf.Array(widths),
            "ToUnicode": self._stream([_to_unicode(letters)]),
            "Resources": pydyf.Dictionary(),
        }
        return self._add(pydyf.Dictionary(font))

    def _label(self, label: Label) -> str:
        runs = "".join(
            f"/Text{font} {label.height:.2f} Tf <{bytes(code for _, code in run).hex()}> Tj "
            for font, run in groupby(map(self._codes.__getitem__, label.text), lambda each: each[0])
        )
        return f"BT 0 g 0 G {label.x:.2f} {label.y:.2f} Td {runs}ET\n"

    def _form(self, mark: Mark) -> bytes:
        """A form XObject, so that an outline is stored once and drawn by reference."""
        if (key := (mark.paths.points.tobytes(), mark.pen)) not in self._forms:
            low, high = mark.paths.bounds() + np.array([[-1], [1]]) * (mark.pen.width + 1)
            self._forms[key] = self._stream(
                ["1 j ", self._inks.pen(mark.pen), _path_operators(mark.paths, _paint(mark.pen))],
                Type="/XObject",
                Subtype="/Form",
                BBox=pydyf.Array(numbers(low) + numbers(high)),
                Resources=pydyf.Dictionary(),
            )
        return self._forms[key]

    def _mark(self, mark: Mark, forms: dict[str, bytes]) -> Iterator[str]:
        pen, paint = mark.pen, _paint(mark.pen)
        tints = None if mark.tints is None else self._inks.tints(mark.tints, pen)
        if mark.at is not None and pen.fill:
            forms[name := f"T{len(forms)}"] = self._form(mark)
            for start in range(0, len(mark.at), _CHUNK_COPIES):
                at = mark.at[(some := slice(start, start + _CHUNK_COPIES))]
                copy = f"q {'%s ' if tints else ''}1 0 0 1 {POINT} cm /{name} Do Q\n"
                yield copy * len(at) % copied(at, tints and tints[some])
                self._tally.add(len(at))
            return
        yield self._inks.pen(pen)
        if tints:
            yield filled_in(_path_operators(mark.paths, paint, f"{SLOT} "), tints)
            self._tally.add(len(mark))
        for paths in () if tints else mark.batches():
            yield _path_operators(paths if pen.fill else shortened(paths), paint)
            self._tally.add(len(paths))

    def _image(self, raster: Raster) -> bytes:
        """An image XObject, stored once. It holds only pixels, so no metadata gets out."""
        if raster not in self._images:
            image = self._inks.picture(raster.pixels(_FINEST_DPI / INCH))
            facts: dict[str, object] = {
                "Type": "/XObject",
                "Subtype": "/Image",
                "BitsPerComponent": 8,
                "Width": image.width,
                "Height": image.height,
                "ColorSpace": _SPACES[image.mode],
            }
            if raster.lossy or image.width * image.height > _LOSSLESS_PIXELS:
                image.save(file := io.BytesIO(), "JPEG", quality=95, subsampling=0)
                if image.mode == "CMYK":  # which a JPEG holds as a negative
                    facts["Decode"] = pydyf.Array([1, 0] * 4)
                data, packing = file.getvalue(), "/DCTDecode"
            else:
                data, packing = zlib.compress(image.tobytes(), 4), "/FlateDecode"
            self._images[raster] = self._packed(data, packing, **facts)
        return self._images[raster]

    def _photo(self, photo: Photo, forms: dict[str, bytes]) -> str:
        forms["Picture"] = self._image(photo.raster)
        origin, right, up = photo.corners
        matrix = " ".join(f"{each:.6f}" for each in chain(right - origin, up - origin, origin))
        window = _path_operators(from_polygons(parts(photo.window, 2)), "")
        return f"q {window}W n {matrix} cm /Picture Do Q\n"

    def _content(self, page: Page, forms: dict[str, bytes]) -> Iterator[str]:
        yield f"q {_POINTS:.10f} 0 0 {_POINTS:.10f} 0 0 cm 1 j\n"
        yield from (self._photo(each, forms) for each in page.photos)
        for layer in page.layers:
            yield f"/OC /{_name(layer.name)} BDC\n"
            for mark in layer.marks:
                yield from self._mark(mark, forms)
            yield "EMC\n"
        yield from map(self._label, page.labels)
        yield "Q\n"

    def add_page(self, page: Page) -> None:
        forms: dict[str, bytes] = {}
        contents = self._stream(self._content(page, forms))
        groups = {_name(layer.name): self._groups[layer.name] for layer in page.layers}
        resources = {"XObject": pydyf.Dictionary(forms), "Properties": pydyf.Dictionary(groups)}
        if plates := [layer.colour for layer in page.layers if layer.colour in PLATES]:
            resources["ColorSpace"] = pydyf.Dictionary({each: separation(each) for each in plates})
        if CUT_CONTOUR in plates:
            overprint = pydyf.Dictionary({"OP": "true", "op": "true", "OPM": 1})
            resources["ExtGState"] = pydyf.Dictionary({"Overprint": overprint})
        if page.labels:
            resources["Font"] = pydyf.Dictionary(self._fonts)
        media = (0.0, 0.0, page.width, page.height)
        entries = {
            "Type": "/Page",
            "Parent": self.pdf.pages.reference,
            "MediaBox": _box(media),
            "BleedBox": _box(page.bleed or media),
            "TrimBox": _box(page.trim or media),
            "Contents": contents,
            "Resources": pydyf.Dictionary(resources),
        }
        self.pdf.add_page(pydyf.Dictionary(entries))


def write(drawing: Drawing, settings: ExportSettings, file: BinaryIO) -> None:
    writer = _Writer(drawing, Inks(settings.profile))
    for page in drawing.pages:
        writer.add_page(page)
    writer.pdf.info["Creator"] = pydyf.String("tile-export")
    writer.pdf.info["Subject"] = pydyf.String(settings.command)
    if not settings.profile:
        writer.pdf.write(file, version=b"1.5")
        return
    from .pdf_x import declare

    identity = writer.digest.digest(16)
    declare(writer.pdf, settings.profile, settings.command, identity)
    writer.pdf.write(file, version=b"1.6", identifier=identity.hex().encode())
