import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.remedies import assert_remedies_work
from tile_export import RequestError
from tile_export.options.job import OPTIONS
from tile_export.options.units import length, size

LENGTHS = {
    "12": 12, " 12 MM ": 12, "1.5cm": 15, "1,5 cm": 15, ".5m": 500, "0,125in": 3.175, '2"': 50.8,
    "2″": 50.8, "2\u201d": 50.8, "2 inches": 50.8, "2 in.": 50.8, "3 Millimetres": 3, "72pt": 25.4,
    "1/8in": 3.175, "1 1/2 in": 38.1, '1-1/2"': 38.1, "1½in": 38.1, "1,200.5mm": 1200.5,
    "1.200,5mm": 1200.5, "1 200 mm": 1200, "1e-3": 0.001, "12\u00a0mm": 12,
    "2ft": 609.6, "1.5 feet": 457.2, "5'6\"": 1676.4, "5 ft 6 1/2 in": 1689.1, "2''": 50.8,
}  # fmt: skip
SIZES = {
    "300x200": (300, 200), "30 X 20 cm": (300, 200), "30cm×20": (300, 200),
    "30cm*200mm": (300, 200),
    '12"x8"': (304.8, 203.2), "8 1/2 by 11 inches": (215.9, 279.4), "29,7x21cm": (297, 210),
    "a4": (210, 297), "A3-landscape": (420, 297), "A3 Landscape": (420, 297), "DIN A5": (148, 210),
    "LETTER": (215.9, 279.4), "tabloid_portrait": (279.4, 431.8),
    "4x8ft": (1219.2, 2438.4), "2' x 3'": (609.6, 914.4), "2\u2019x18in": (609.6, 457.2),
    "B1": (707, 1000), "SRA3": (320, 450), "A3+ landscape": (483, 329), "ledger": (431.8, 279.4),
    "ledger-portrait": (279.4, 431.8), "ANSI D": (558.8, 863.6), "arch-e": (914.4, 1219.2),
}  # fmt: skip


@pytest.mark.parametrize(("text", "mm"), LENGTHS.items())
def test_lengths(text, mm):
    assert length(text) == mm


@pytest.mark.parametrize(("text", "mm"), SIZES.items())
def test_sizes(text, mm):
    assert size(text) == mm


def test_a_list_is_not_taken_for_one_length():
    with pytest.raises(RequestError, match="--edge '1x5'"):
        OPTIONS["edge"].read([1, 5])


def test_a_doubtful_comma_shows_both_readings():
    with pytest.raises(ValueError, match=r"1200mm or 1\.2mm"):
        size("1,200x600mm")


@pytest.mark.parametrize(
    "text", ["", "mm", "nan", "inf", "1e999", "1/0", "3 furlongs", "1.2.3", "5px"]
)
def test_what_is_no_length_is_refused(text):
    with pytest.raises(ValueError, match=r"Use|Write"):
        length(text)


@given(
    hundredths=st.integers(1, 10**5),
    unit=st.sampled_from([("mm", 1), ("CM", 10), (" inch", 25.4), ("", 1)]),
    point=st.sampled_from(".,"),
)
def test_typed_lengths(hundredths, unit, point):
    text = f"{hundredths // 100}{point}{hundredths % 100:02}{unit[0]}"
    assert length(text) == pytest.approx(hundredths / 100 * unit[1])


@settings(max_examples=300)
@given(
    name=st.sampled_from(list(OPTIONS)), text=st.text("0123456789.,/x -e:%#inmca½²٣\0", max_size=9)
)
def test_any_text_is_refused_or_reads_back_from_its_record(name, text):
    with contextlib.suppress(RequestError):
        value = OPTIONS[name].read(text)
        shown = OPTIONS[name].type.show(value)
        assert OPTIONS[name].type.show(OPTIONS[name].read(shown)) == shown


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        *[
            (each, "circle:95mm")
            for each in (
                "95mm round", "Round 95 mm", "Ø95", "ø 9.5cm", "⌀95mm", "95mm diameter", "95 dia.",
                "95mm in diameter", "diameter: 95", "round:95", "circle 95", "95mm diameter circle",
            )
        ],
        ("4 in diameter", "circle:101.6mm"),
        ('3 1/2" round', "circle:88.9mm"),
        ("Hexagon 20cm", "hexagon:200mm"),
        ("round table.PNG", "round table.PNG"),
        ("walls.svg", "walls.svg"),
    ],
)  # fmt: skip
def test_a_sheet_is_read_as_people_say_it(text, shown):
    assert OPTIONS["clip"].type.show(OPTIONS["clip"].read(text)) == shown


@pytest.mark.parametrize("text", ["300x200 round", "oval:95", "95mm", "round hexagon 95"])
def test_what_might_be_a_circle_is_pointed_to_one(text):
    with pytest.raises(RequestError, match="circle"):
        OPTIONS["clip"].read(text)


@pytest.mark.parametrize(
    ("typed", "squared"),
    [
        ('right 98in, up 72", left 97 1/2 inches', "right 98in, up 72in, left 98in"),
        ("right 8ft 2in, up 6ft, left 8ft", "right 98in, up 72in, left 98in"),
        ("right 3m, up 2000, left 297cm", "right 3m, up 2000mm, left 300cm"),
    ],
)
def test_a_room_is_squared_in_the_units_that_it_was_measured_in(typed, squared):
    found = assert_remedies_work({"clip": f"walls:{typed}", "edge": 200}, "wall-out-of-square")
    assert [each.changes for each in found.remedies] == [{"clip": f"walls:{squared}"}]
