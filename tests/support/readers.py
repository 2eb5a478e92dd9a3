"""Read exported files back, with libraries that did not write them, in mm with y up."""

import io
from collections import defaultdict
from dataclasses import dataclass, replace

import ezdxf
import numpy as np
import pikepdf
import pypdfium2
import shapely
import svgelements
from ezdxf.lldxf.tagger import ascii_tags_loader
from PIL import Image

POINT = 25.4 / 72


@dataclass
class Line:
    points: np.ndarray
    layer: str
    fill: str | None = None
    curves: int = 0
    #: Only read from an SVG.
    stroke: str | None = None

    @property
    def closed(self):
        return np.allclose(self.points[0], self.points[-1], rtol=0, atol=1e-6)

    @property
    def polygon(self):
        return shapely.Polygon(self.points)


def cubic(*points, stray=0.002):
    """In 24 steps, or more where those would stray further."""
    a, b, c, d = points = np.array(points, dtype=float)
    bend = np.linalg.norm(np.diff(points, 2, axis=0), axis=1).max()
    t = np.linspace(0, 1, max(24, int((0.75 * bend / stray) ** 0.5) + 1) + 1)[1:, None]
    return list((1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d)


def arc(start, end, bulge):
    """The points between the ends of a DXF arc, whose chords stray by 0.0002 mm."""
    centre, first, _, radius = ezdxf.math.bulge_to_arc(start, end, bulge)
    sweep = 4 * np.arctan(abs(bulge))
    angles = first + np.linspace(0, sweep, 2 + int(sweep * (radius / 0.0016) ** 0.5))[1:-1]
    return (np.array(centre) + radius * np.c_[np.cos(angles), np.sin(angles)])[
        :: 1 if bulge > 0 else -1
    ]


def read_dxf(path):
    """From ezdxf's tags alone, which is several times quicker than loading the document."""
    text = path.read_text(encoding="utf-8")
    entities = []
    for code, value in ascii_tags_loader(io.StringIO(text[text.index("  2\nENTITIES\n") + 13 :])):
        if code == 0 and value == "ENDSEC":
            break
        if code == 0:
            assert value in ("LWPOLYLINE", "POLYLINE", "VERTEX", "SEQEND")
            if value.endswith("POLYLINE"):
                entities.append(tags := defaultdict(list))
            # An old POLYLINE has a point of its own, which is no vertex.
            wanted = {"POLYLINE": (8, 70), "VERTEX": (10, 20)}.get(value, (8, 10, 20, 70))
        elif code == 42:
            tags[42].append((len(tags[10]) - 1, float(value)))
        elif code in wanted:
            tags[code].append(value)
    lines = []
    for tags in entities:
        points = np.array([tags[10], tags[20]], dtype=float).T
        closed = int(tags[70][0]) & 1 if tags[70] else 0
        points = np.r_[points, points[:closed]]
        for start, bulge in reversed(tags[42]):
            points = np.insert(points, start + 1, arc(*points[start : start + 2], bulge), axis=0)
        lines.append(Line(points, tags[8][0], curves=len(tags[42])))
    return lines


def read_dxf_document(path):
    lines = []
    for entity in ezdxf.readfile(path).modelspace():
        if entity.dxftype() == "LWPOLYLINE":
            points = list(entity.get_points("xy"))
        else:
            assert entity.is_2d_polyline
            points = [(point.x, point.y) for point in entity.points()]
        lines.append(Line(np.array(points + points[: entity.is_closed]), entity.dxf.layer))
    return lines


def read_svg(path):
    document = svgelements.SVG.parse(str(path), reify=False)
    height, lines = document.viewbox.height, []
    for group in document.select(lambda element: type(element) is svgelements.Group):
        for shape in group:
            fill = shape.fill.hex if shape.fill.value is not None else None
            for segment in shape.segments(transformed=False):
                if isinstance(segment, svgelements.Move):
                    lines.append(Line([], group.id, fill, stroke=shape.stroke.hex))
                if isinstance(segment, svgelements.CubicBezier):
                    lines[-1].points += cubic(
                        *[(point.x, point.y) for point in segment], stray=0.0075
                    )
                    lines[-1].curves += 1
                else:
                    lines[-1].points.append((segment.end.x, segment.end.y))
    for line in lines:
        line.points = (np.array(line.points) * [1, -1] + [0, height]) * 25.4 / 96
    return lines


def _pdf_lines(content, matrix, layer):
    saved, lines, open_lines, fill, forms = [], [], [], None, {}
    for operands, operator in pikepdf.parse_content_stream(content):
        name = str(operator)
        if name in ("m", "l", "c"):
            given = np.array(operands, dtype=float).reshape(-1, 2)
            points = list(given @ matrix[:2, :2] + matrix[2, :2])
            if name == "m":
                open_lines.append(Line([], layer))
            line = open_lines[-1]
            line.points += cubic(line.points[-1], *points) if name == "c" else points
            line.curves += name == "c"
        elif name == "h":
            open_lines[-1].points.append(open_lines[-1].points[0])
        elif name in ("S", "f", "B"):
            for line in open_lines:
                line.points, line.fill = np.array(line.points), None if name == "S" else fill
            lines, open_lines = lines + open_lines, []
        elif name in ("rg", "g"):
            fill = "#" + (bytes(round(float(value) * 255) for value in operands) * 3)[:3].hex()
        elif name == "k":
            fill = f"cmyk({','.join(f'{float(value) * 100:g}' for value in operands)})"
        elif name == "cm":
            matrix = np.c_[np.array(operands, dtype=float).reshape(3, 2), [0, 0, 1]] @ matrix
        elif name == "q":
            saved.append(matrix)
        elif name == "Q":
            matrix = saved.pop()
        elif name == "BDC":
            layer = str(content.Resources.Properties[operands[1]].Name)
        elif name == "W" and "/Picture" in content.Resources.XObject:
            open_lines = []  # the window through which a print shows its picture
        elif name == "Do" and operands[0] != "/Picture":
            if (form := str(operands[0])) not in forms:
                forms[form] = _pdf_lines(content.Resources.XObject[form], np.eye(3), layer)
            for line in forms[form]:
                points = line.points @ matrix[:2, :2] + matrix[2, :2]
                lines.append(replace(line, points=points, layer=layer, fill=line.fill or fill))
        else:
            assert name not in ("W", "W*"), "nothing else may be masked"
    return lines


def read_pdf(path, page=0):
    with pikepdf.open(path) as pdf:
        return _pdf_lines(pdf.pages[page], np.diag([POINT, POINT, 1]), "")


def read(path):
    return {".dxf": read_dxf, ".svg": read_svg, ".pdf": read_pdf}[path.suffix](path)


def render_pdf(path, per_mm, page=0):
    document = pypdfium2.PdfDocument(path)
    image = document[page].render(scale=per_mm * POINT).to_pil().convert("RGB")
    document.close()
    return np.array(image).astype(int)


def render_svg(cairo, path, per_mm):
    # Older versions of CairoSVG round the size down.
    data = cairo.svg2png(url=str(path), dpi=per_mm * 25.40001, background_color="white")
    return np.array(Image.open(io.BytesIO(data)).convert("RGB")).astype(int)
