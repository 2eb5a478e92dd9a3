"""What a press makes of our PDF, by Ghostscript's plates."""

import os
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pikepdf
import pytest
from PIL import Image, ImageCms

from tests.support import checker
from tests.support.combinations import PICTURE
from tests.support.readers import read, read_pdf, render_pdf
from tile_export import RequestError, export

PROCESS = ["Cyan", "Magenta", "Yellow", "Black"]


@pytest.fixture
def plates(program, tmp_path):
    """The ink on each plate, from 0 to 1, by the plate's name."""

    def separate(path, dpi=50):
        (folder := tmp_path / f"{path.stem}-plates").mkdir()
        command = [program("gs"), "-q", f"-r{dpi}", "-sDEVICE=tiffsep", "-o", folder / "p.tif"]
        subprocess.run([*command, path], check=True, capture_output=True, timeout=120)
        files = folder.glob("p(*).tif")
        return {each.stem[2:-1]: 1 - np.array(Image.open(each)) / 255 for each in files}

    return separate


@pytest.mark.parametrize(
    "options", [{"template": "colouring-page"}, {"clip": "A6", "color": "map", "palette": "grey"}]
)
def test_black_and_grey_take_black_ink_alone(make, plates, options):
    inks = plates(make("pdf", **options)[0])
    assert [bool(inks[name].any()) for name in PROCESS] == [False, False, False, True]


def test_crop_marks_are_on_every_plate(make, plates):
    inks = plates(make("pdf", clip="A6", crop_marks=True, stroke="black")[0])
    marks = [inks[name][:10] for name in PROCESS]
    assert marks[0].max() == 1 and all(np.array_equal(each, marks[0]) for each in marks)


def test_inks_reach_the_plates_unchanged_and_other_formats_as_rgb(make, plates):
    job = {"clip": "A6", "color": "random", "palette": "cmyk(20,40%,0,10)", "stroke": "none"}
    drawing, printed = make("svg,pdf", **job)[1].files
    inks = plates(printed)
    assert [np.median(inks[name]) for name in PROCESS] == pytest.approx(
        [0.2, 0.4, 0, 0.1], abs=0.01
    )
    (shown,) = {line.fill for line in read(drawing)}
    on_screen = np.median(render_pdf(printed, 1), axis=(0, 1))
    assert abs(on_screen - list(bytes.fromhex(shown[1:]))).max() < 16


@pytest.fixture
def profile(program):
    program("gs")
    places = ("/usr/share", "/usr/local/share", "/opt/homebrew/share")
    patterns = ("color/icc/ghostscript/default_cmyk.icc", "ghostscript/**/default_cmyk.icc")
    found = [path for place in places for each in patterns for path in Path(place).glob(each)]
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Ghostscript's profile is missing")
    return found[0]


@pytest.mark.parametrize(
    "job",
    [
        {"color": "map", "motif": "numbers", "bleed": 3, "crop_marks": True},
        {"color": "picture", "picture": PICTURE, "edge": 3, "stroke": "none"},
        {"picture": PICTURE, "cut_contour": True},
    ],
)
def test_a_profile_converts_everything_and_is_declared(make, profile, job):
    path, again = (make("pdf", clip="A6", icc=profile, **job)[0] for _ in range(2))
    assert path.read_bytes() == again.read_bytes()
    with pikepdf.open(path) as document:
        (intent,), (page,) = document.Root.OutputIntents, document.pages
        assert (
            intent.S == "/GTS_PDFX"
            and intent.DestOutputProfile.read_bytes() == profile.read_bytes()
        )
        facts = document.open_metadata()
        assert facts["pdfxid:GTS_PDFXVersion"] == "PDF/X-4" and facts["pdf:Trapped"] == "False"
        assert all(facts[key] for key in ("dc:title", "xmp:CreateDate", "xmpMM:DocumentID"))
        assert document.trailer.ID and page.TrimBox
        parts = list(page.Resources.XObject.values())
        assert all(each.ColorSpace == "/DeviceCMYK" for each in parts if each.Subtype == "/Image")
        drawn = [page, *(each for each in parts if each.Subtype == "/Form")]
        used = {
            str(operator) for each in drawn for _, operator in pikepdf.parse_content_stream(each)
        }
        assert used.isdisjoint({"rg", "RG"})
    plain = make("pdf", clip="A6", **job)[0]
    assert abs(render_pdf(path, 1) - render_pdf(plain, 1)).mean() < 14


def test_black_lines_stay_black_ink_under_a_profile(make, plates, profile):
    inks = plates(make("pdf", clip="A6", icc=profile, stroke="black", stroke_width=1)[0])
    assert [inks[name].max() for name in PROCESS] == [0, 0, 0, 1]


def test_a_puzzles_print_is_converted_and_its_cuts_are_not(make, profile):
    cuts, printed = make("pdf", picture=PICTURE, fit="A6", icc=profile)[1].files
    assert b"GTS_PDFX" in printed.read_bytes() and b"GTS_PDFX" not in cuts.read_bytes()


def test_a_grey_picture_is_converted_like_any_other(make, profile):
    inks = []
    for mode in ("L", "RGB"):
        Image.new("L", (8, 8), 60).convert(mode).save("a.png")
        with pikepdf.open(make("pdf", picture="a.png", fit="A6", icc=profile)[1].files[1]) as pdf:
            image = pdf.pages[0].Resources.XObject.Picture
            inks.append((str(image.ColorSpace), image.read_bytes()))
    assert inks[0] == inks[1] and inks[0][0] == "/DeviceCMYK"


def test_only_a_presss_profile_is_taken():
    Path("screen.icc").write_bytes(
        ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    )
    for file, cause in (("screen.icc", "CMYK press"), (PICTURE, "not an ICC profile")):
        with pytest.raises(RequestError, match=cause):
            export(clip="A6", icc=file)


@pytest.mark.parametrize(
    "job", [{}, {"picture": PICTURE, "bleed": 3}, {"color": "map", "bleed": 3, "stroke": "none"}]
)
def test_the_cut_contour_is_a_plate_of_its_own_that_takes_no_ink_away(make, plates, job):
    (path,) = export(clip="A6", cut_contour=True, **job).files
    cuts = [line for line in read(path) if line.layer == "CutContour"]
    plain = [
        replace(each, points=each.points + job.get("bleed", 0)) for each in read(make(clip="A6")[0])
    ]
    assert len(cuts) == len(plain) and checker.distance_apart(cuts, plain) < 1e-3
    inks = plates(path, 150)
    assert inks["CutContour"].max() == 1
    under = (
        plates(make("pdf", clip="A6", **job)[1].files[-1], 150)
        if job
        else dict.fromkeys(PROCESS, 0)
    )
    assert all(abs(inks[name] - under[name]).max() < 0.01 for name in PROCESS)


def test_three_colours_are_told_what_works_for_a_map():
    with pytest.raises(RequestError, match=r"fourth colour of your choice.*--color mystic"):
        export(clip="A6", color="map", palette="red,green,blue")


def test_nested_stickers_are_printed_where_they_are_cut_and_a_little_beyond():
    job = {
        "clip": "A6",
        "edge": 7,
        "color": "map",
        "palette": "navy,green,teal,black",
        "stroke": "none",
    }
    report = export(stock="A6", gap=4, cut_contour=True, **job)
    count = 0
    for page in range(report.sheets):
        cuts = [
            each.polygon for each in read_pdf(report.files[0], page) if each.layer == "CutContour"
        ]
        x, y = np.concatenate([each.buffer(1.2).exterior.coords for each in cuts]).T * 4
        image = render_pdf(report.files[0], 4, page)
        assert image[len(image) - 1 - y.astype(int), x.astype(int), 0].max() < 128
        count += len(cuts)
    assert count == report.pieces
