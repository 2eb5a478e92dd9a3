"""Photos as phones and editors save them."""

import csv
import io
import struct
import subprocess
import sys
import warnings
import zlib
from base64 import b64decode
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import numpy as np
import pikepdf
import pytest
from PIL import Image, ImageCms, ImageOps, PngImagePlugin, TiffImagePlugin

from tests.support.readers import render_pdf
from tests.support.remedies import assert_remedies_work, message, messages
from tile_export import RequestError, export, limits, render
from tile_export.readers.picture import decode, read_picture

SAMPLES = Path(__file__).parent / "pictures"
EXPECTED = list(csv.DictReader((SAMPLES / "expected.csv").read_text("utf-8").splitlines()))
RED, GREEN, BLUE, GREY = (220, 30, 30), (30, 180, 60), (30, 60, 220), (128, 128, 128)
QUARTERS = np.array([[RED, GREEN], [BLUE, GREY]], dtype=np.uint8)


def quartered():
    return Image.fromarray(QUARTERS.repeat(20, axis=0).repeat(30, axis=1))


def printed(name):
    """The middle of each quarter of the print."""
    Path("print.pdf").write_bytes(render(picture=name, fit="60x60").to_bytes("pdf", "print"))
    image = render_pdf("print.pdf", 2)
    rows, columns = (np.array([1, 3]) * side // 4 for side in image.shape[:2])
    return image[rows][:, columns]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["a.jpg", "a.png", "a.webp", "a.tif", "a.avif"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_the_exif_turn_is_honoured(name, orientation):
    (exif := Image.Exif())[0x0112] = orientation
    quartered().save(name, exif=exif)
    tagged = Image.fromarray(QUARTERS)
    tagged.getexif()[0x0112] = orientation
    assert abs(printed(name) - np.array(ImageOps.exif_transpose(tagged))).max() < 12


def sixteen_bit():
    return Image.fromarray(
        np.array([[0, 65535], [32896, 13107]], np.uint16).repeat(20, 0).repeat(20, 1)
    )


def see_through(mode):
    image = quartered().convert("RGBA")
    image.paste((0, 0, 0, 0), (0, 0, 30, 20))
    return image.quantize() if mode == "P" else image


@pytest.mark.parametrize(
    ("name", "image", "wanted"),
    [
        ("grey.jpg", lambda: Image.new("L", (9, 9), 77), 77),
        ("deep.png", sixteen_bit, [[[0], [255]], [[128], [51]]]),
        ("deep.tif", sixteen_bit, [[[0], [255]], [[128], [51]]]),
        ("inks.jpg", lambda: quartered().convert("CMYK"), QUARTERS),
        ("few.png", lambda: quartered().quantize(), QUARTERS),
        ("clear.png", lambda: see_through("RGBA"), [[(255,) * 3, GREEN], [BLUE, GREY]]),
        ("clear-few.png", lambda: see_through("P"), [[(255,) * 3, GREEN], [BLUE, GREY]]),
        ("half.png", lambda: Image.new("LA", (9, 9), (0, 128)), 127),
        ("dot.png", lambda: Image.new("1", (1, 1), 1), 255),
    ],
)
def test_every_kind_of_pixel_is_read(name, image, wanted):
    image().save(name)
    assert abs(printed(name) - np.array(wanted)).max() < 6


def test_an_embedded_profile_is_honoured_and_a_broken_one_is_said():
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = profile.replace(b"rXYZ", b"----").replace(b"bXYZ", b"rXYZ").replace(b"----", b"bXYZ")
    quartered().save("swapped.png", icc_profile=swapped)
    assert abs(printed("swapped.png") - QUARTERS[..., ::-1]).max() < 4
    quartered().save("broken.png", icc_profile=profile[:200])
    assert "colour profile" in render(picture="broken.png", fit="A6").report.warnings[0]


def test_no_metadata_reaches_our_files(cairo):
    (exif := Image.Exif())[0x010E] = "Secret Street"
    quartered().save("a.jpg", exif=exif, comment="Secret Street", xmp=b"Secret Street")
    job = {"picture": "a.jpg", "fit": "A6"}
    files = export(format="svg,png", **job).files
    with pikepdf.open(files[-1]) as document:
        streams = [
            each.read_raw_bytes() for each in document.objects if isinstance(each, pikepdf.Stream)
        ]
    shown = render(**job)._repr_svg_().partition("base64,")[2].partition('"')[0]
    everything = b"".join([*(path.read_bytes() for path in files), *streams, b64decode(shown)])
    assert b"Secret" not in everything and b"Exif" not in everything


def png_header(width, height):
    def chunk(name, data):
        return (
            struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))
        )

    size = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", size) + chunk(b"IDAT", b"")


def saved(kind, **settings):
    quartered().save(file := io.BytesIO(), kind, **settings)
    return file.getvalue()


def tiff(values, photometric=None):
    """Uncompressed, and with a plane for each channel."""
    planes = np.atleast_3d(values).transpose(2, 0, 1)
    count, height, width = planes.shape
    tags = TiffImagePlugin.ImageFileDirectory_v2()
    tags.update({256: width, 257: height, 258: (8 * values.itemsize,) * count, 277: count})
    tags[262] = (1 + (count > 1)) if photometric is None else photometric
    tags.update({284: 1 + (count > 1), 339: ("uif".index(values.dtype.kind) + 1,) * count})
    tags[273] = tuple(range(0, values.nbytes, planes[0].nbytes))
    tags.update({278: height, 279: (planes[0].nbytes,) * count})
    return b"II*\0\x08\0\0\0" + tags.tobytes(8) + planes.tobytes()


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.jpg", b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "damaged"),
        ("a.png", png_header(20_000, 20_000), "20,000 x 20,000 pixels.*250 megapixels"),
        ("a.png", png_header(16_000, 12_000), "damaged"),
        ("a.jpg", saved("JPEG")[:-60], "cut short"),
        ("a.ppm", saved("PPM"), "none of the kinds.*PNG, JPEG"),
        ("a.png", b"", "none of the kinds"),
        ("a.tif", saved("TIFF", tiffinfo={50706: b"\1\4\0\0"}), "raw file"),
        ("a.tif", tiff(np.full((4, 4), -900, "<i2")), "signed, 32-bit or floating-point"),
        ("a.tif", tiff(np.zeros((4, 4, 3), "<f4")), "rare kind of pixel"),
        ("a.tif", tiff(np.zeros((4, 4, 4), "<u2"), photometric=5), "separate planes"),
        ("a.dng", saved("TIFF"), "raw file"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_cannot_be_read_is_told_why(name, data, cause):
    Path(name).write_bytes(data)
    with pytest.raises(RequestError, match=cause):
        render(picture=name, fit="A6")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "TIFF", "GIF", "BMP", "AVIF", "HEIC"])
def test_a_damaged_file_is_read_or_refused(kind):
    chance, outcomes = np.random.default_rng(1), set()
    whole = (SAMPLES / "plain.heic").read_bytes() if kind == "HEIC" else saved(kind)
    for _ in range(40):
        data = np.frombuffer(whole, np.uint8).copy()
        data[chance.integers(0, min(len(data), 300), 2)] = chance.integers(0, 256, 2)
        Path("a").write_bytes(data.tobytes())
        try:
            outcomes.add(read_picture(Path("a")).image.mode in ("L", "RGB"))
        except RequestError:
            outcomes.add(False)
    assert False in outcomes


def test_the_picture_is_never_overwritten(cairo):
    quartered().save("dog.png")
    with pytest.raises(RequestError, match=r"would replace dog\.png"):
        export(picture="dog.png", fit="A6", output="dog.png")
    assert np.array_equal(Image.open("dog.png"), quartered())


def colour_of(data):
    image = decode(data).image.convert("RGB")
    return np.array(image.getpixel((image.width // 4, image.height // 4)))


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_each_format_and_colour_space_prints_in_its_own_colour(case):
    wanted = [int(case[name]) for name in ("red", "green", "blue")]
    assert abs(printed(SAMPLES / case["file"]) - wanted).max() <= 3


def test_a_heic_is_turned_once():
    assert abs(printed(SAMPLES / "turned.heic") - QUARTERS.astype(int)).max() < 12


def png_with(colour, **chunks):
    info = PngImagePlugin.PngInfo()
    for name, data in chunks.items():
        info.add(name.encode(), data)
    Image.new("RGB", (4, 4), colour).save(file := io.BytesIO(), "PNG", pnginfo=info)
    return file.getvalue()


def test_display_p3_is_honoured_however_it_is_named():
    Image.new("RGB", (8, 8), (200, 60, 50)).save(avif := io.BytesIO(), "AVIF", quality=95)
    corners = struct.pack(">8I", 31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000)
    for data in (
        (SAMPLES / "display-p3.heic").read_bytes(),
        avif.getvalue().replace(b"nclx\0\x01", b"nclx\0\x0c"),
        png_with((200, 60, 50), cICP=bytes([12, 13, 0, 1])),
        png_with((200, 60, 50), cHRM=corners),
    ):
        # By the matrix between the two spaces in CSS Color 4.
        assert abs(colour_of(data) - [217, 42, 39]).max() <= 4


def test_the_usual_gamma_changes_nothing():
    assert colour_of(png_with((9, 60, 200), gAMA=struct.pack(">I", 45455))).tolist() == [9, 60, 200]


@pytest.mark.parametrize(("transfer", "code"), [(16, 97), (18, 96)])
def test_hdr_keeps_its_middle_grey_and_is_said(transfer, code):
    """BT.2408 puts a grey card at 38% of either signal, and at 26 cd/m² beside a white of 203."""
    Path("a.png").write_bytes(data := png_with((code,) * 3, cICP=bytes([9, transfer, 0, 1])))
    assert abs(colour_of(data) - 100).max() <= 3
    assert message({"picture": "a.png", "fit": "9x9"}, "hdr-picture").file == "a.png"


@pytest.mark.parametrize(
    ("values", "photometric", "grey"),
    [("<f4", 0, 191), ("<f4", 1, 64), ("<u2", 0, 191)],
)
def test_deep_grey_is_read_either_way_up(values, photometric, grey):
    quarter = np.full((4, 4), 0.25 if values == "<f4" else 16384, values)
    assert colour_of(tiff(quarter, photometric))[0] == grey


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "LA", "P"])
def test_a_png_that_is_reduced_strip_by_strip_is_the_same_picture(monkeypatch, mode):
    pixels = np.random.default_rng(0).integers(0, 3, (700, 64, 4)).cumsum(0).astype(np.uint8)
    (exif := Image.Exif())[0x0112] = 3
    Image.fromarray(pixels).convert(mode).save(file := io.BytesIO(), "PNG", exif=exif)
    whole = decode(file.getvalue()).image
    monkeypatch.setattr(limits, "KEPT_PIXELS", 12_000)
    small = decode(file.getvalue()).image
    assert small.size == (32, 350)
    assert abs(np.asarray(small, int) - np.asarray(whole.reduce(2))).max() <= 2
    with pytest.raises(RequestError, match="cut short"):
        decode(file.getvalue()[:-2000])


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("name", ["huge.jpg", "huge.png"])
def test_two_hundred_megapixels_take_under_a_gigabyte(name):
    (exif := Image.Exif())[0x0112] = 6
    quartered().resize((16320, 12240), Image.NEAREST).save(name, exif=exif, compress_level=1)
    script = (
        f"import tile_export; tile_export.export(picture={name!r}, fit='A3', color='picture');"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert int(done.stdout) * 1024 < 10**9


@pytest.mark.slow
def test_threads_change_no_global_even_for_a_moment():
    def state():
        return Image.MAX_IMAGE_PIXELS, list(warnings.filters), "HEIF" in Image.OPEN

    def draw(name):
        return render(picture=name, fit="30x30", color="picture").to_bytes("svg")

    names = [SAMPLES / case["file"] for case in EXPECTED]
    wanted, before, seen = [draw(name) for name in names], state(), []
    with ThreadPoolExecutor(4) as pool:
        jobs = [pool.submit(draw, name) for name in names]
        while wait(jobs, timeout=0.001).not_done:
            seen.append(state())
    assert [job.result() for job in jobs] == wanted
    assert all(each == before for each in [*seen, state()])


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "TIFF"])
def test_pillows_own_pixel_limit_is_not_ours(monkeypatch, kind):
    Image.new("L", (40, 3000)).save(file := io.BytesIO(), kind)
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 10_000)
    assert decode(file.getvalue()).image.size == (40, 3000)


@pytest.mark.parametrize(
    ("size", "sheet", "share", "changes"),
    [
        (
            (300, 600),
            "A6-landscape",
            "65%",
            [{"clip": "105x148mm"}, {"picture_crop": "0,0,100,36"}],
        ),
        ((600, 300), "circle:90", "50%", [{"picture_crop": "25,0,75,100"}]),
        ((100, 900), "A6", "84%", [{"picture_crop": "0,0,100,16"}]),
    ],
)
def test_a_picture_that_is_mostly_cut_off_is_said(size, sheet, share, changes):
    Image.new("L", size).save("a.png")
    job = {"picture": "a.png", "clip": sheet}
    found = assert_remedies_work(job, "picture-dropped")
    assert share in str(found) and [each.texts for each in found.remedies] == changes


def test_a_third_may_be_cut_off_without_a_word():
    Image.new("L", (300, 200)).save("a.png")
    assert messages({"picture": "a.png", "clip": "90x90", "color": "picture"}) == (None, [])
