"""The options as Python keywords, for type checkers and editors. A test keeps the list whole."""

from collections.abc import Sequence
from os import PathLike
from typing import TypedDict

# Any option takes text as on the command line, and None to leave it out. Lengths are in mm.
Text = str | None
Whole = int | Text
Number = float | Text
Switch = bool | Text
File = PathLike[str] | Text
Size = Sequence[str | float] | None
Names = Sequence[str] | None


class Options(TypedDict, total=False):
    n: Whole
    edge: Number
    tile_width: Number
    tiles: Whole
    fit: Size
    clip: Size | File
    clip_layer: Text
    clip_area: Whole | Sequence[int]
    clip_units: Text
    clip_gap: Number
    tiling: Text
    seed: Whole
    rotate: Number
    shift_x: Number
    shift_y: Number
    mirror: Switch
    curve: File
    depth: Number
    specter: Switch
    spectre: Switch
    margin: Number
    border: Text
    no_frame: Switch
    min_piece: Number
    min_width: Number
    tabs: Number
    pieces: Whole
    gap: Number
    kerf: Number
    grout: Number
    score: Switch
    lattice: Number
    round: Number
    stock: Size
    stock_margin: Number
    grain: Switch
    spares: Number
    from_back: Switch
    color: Text
    colour: Text
    color_level: Whole
    colour_level: Whole
    palette: Names
    stroke: Text
    stroke_width: Number
    frame_stroke: Text
    motif: Sequence[str | PathLike[str]] | File
    motif_stroke: Text
    picture: File
    picture_crop: Size
    colors: Whole
    colours: Whole
    dither: Switch
    stretch_tones: Switch
    bleed: Number
    crop_marks: Switch
    pages: Size
    overlap: Number
    dpi: Number
    icc: File
    cut_contour: Switch
    keypoints: Switch
    outline: Switch
    machine: Text
    format: Names
    output: File
    tolerance: Number
    dxf_version: Text
    dxf_arcs: Switch
    join_paths: Switch
    thickness: Number
    magnet: Size
    dry_run: Switch
    json: Switch
    quiet: Switch
