"""Realistic jobs, drawn from the declarations. A new option joins by its kind and its default."""

import random

from tile_export import RequestError, list_templates
from tile_export.options.job import OPTIONS
from tile_export.options.remedies import checked_job
from tile_export.options.request import Request
from tile_export.options.value_types import FLAG

OWN = list_templates()["floor"].parent
HEART, PICTURE = OWN / "sheet-outline.svg", OWN / "balloon.jpg"

SIZES = [
    {"clip": "150x100"},
    {"clip": "90x160"},
    {"clip": "circle:140"},
    {"clip": "hexagon:150"},
    {"clip": HEART, "fit": "160x160"},
    {"picture": PICTURE, "fit": "150x150"},
    {"picture": PICTURE, "clip": "140x120", "color": "picture"},
    {"n": 1},
    {"n": 2, "edge": 6},
]
FORMATS = ["svg,dxf,pdf"] * 5 + ["svg,pdf", "svg,dxf,csv", "stl,3mf", "3mf", "svg,3mf", "pdf"]
# These choose the sheet and the files, or need a file that only a print shop has.
LEFT_OUT = {"n", "clip", "fit", "format", "output", "icc", "dpi", "clip_layer", "clip_units"}
# Where neither the kind nor the default tells what people ask for.
TYPICAL = {
    "edge": [6, 8, 12],
    "tile_width": [30, 45],
    "tiles": [12, 30],
    "clip_area": ["outer", 1],
    "tiling": [*OPTIONS["tiling"].type.names, "2:3", "1:3", "5:2"],
    "seed": [0, 1, 2, 3, 77],
    "rotate": [17, 30, 90],
    "shift_x": [-23, 140],
    "curve": [*OPTIONS["curve"].type.names, OWN / "edge-curve.svg", "path:M0 0L.4 .1L.6 -.1L1 0"],
    "depth": [0.1, 0.25, 0.5],
    "margin": [2, 6],
    "tabs": [0.3],
    "pieces": [5, 30, "fill"],
    "kerf": [0.15, 0.15, 0.8, 3.175],
    "lattice": [1.5, 3],
    "round": [0.5, 1.6],
    "magnet": ["3x1", "6x2"],
    "grout": [0.4, 1.5],
    "stock": ["220x220", "300x120", "110x180"],
    "spares": ["10%"],
    "color_level": [0, 1],
    "palette": ["grey", "dusk", "oak=tan,Öl 2=cmyk(0,50,90,0),slate=gray,navy"],
    "picture": [PICTURE],
    "picture_crop": ["10,0,70,80"],
    "colors": [2, 5],
    "pages": ["A6"],
}


# Machines are to meet every other option. A scored panel or a lattice rules many of them out.
CHANCES = {"tiling": 0.5, "curve": 0.5, "machine": 0.4, "score": 0.1, "lattice": 0.12}


def values(name):
    option = OPTIONS[name]
    if name in TYPICAL:
        return TYPICAL[name]
    if option.type is FLAG:
        return [True]
    if option.type.metavar.startswith("COLOUR"):
        return ["green", "#804000", *["none"] * ("none" in option.type.metavar)]
    if option.type.names:
        return list(option.type.names)
    default = option.read(option.default)
    return [default / 2, default * 2] if default else [1, 3]


DRAWN = [name for name, each in OPTIONS.items() if each.group != "Job" and name not in LEFT_OUT]


def goes_together(options):
    try:
        checked_job(Request.read(None, options))
    except RequestError:
        return False
    return True


def job(seed):
    """Each option has a chance, and a better one if it only applies now that others are given."""
    chance = random.Random(seed)
    options = chance.choice(SIZES) | {"format": chance.choice(FORMATS)}
    for plainer in ("svg,dxf,pdf", "svg,pdf"):
        if not goes_together(options):
            options["format"] = plainer
    refused = []
    for name in chance.sample(DRAWN, len(DRAWN)):
        tried = options | {name: chance.choice(values(name))}
        if not goes_together(tried):
            refused.append(name)
        elif chance.random() < CHANCES.get(name, 0.17):
            options = tried
    for name in refused:
        tried = options | {name: chance.choice(values(name))}
        if chance.random() < 0.4 and goes_together(tried):
            options = tried
    return options
