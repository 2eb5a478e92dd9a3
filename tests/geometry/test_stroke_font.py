"""Our own alphabet, which has to cope with any name."""

import string
import unicodedata

import numpy as np
import pytest

from tile_export.geometry.stroke_font import CAPITAL, glyph, text_paths, text_width

ASCII = string.ascii_letters + string.digits + string.punctuation
# Latin-1 and Latin Extended-A, the Romanian commas, and Vietnamese.
CODES = [*range(0xC0, 0x180), *range(0x218, 0x21C), 0x1A0, 0x1B0, *range(0x1EA0, 0x1EFA)]
LATIN = "".join(filter(str.isalpha, map(chr, CODES)))


def drawn(letter):
    return glyph(letter)[0].points.round(3).tobytes()


def test_each_ascii_and_latin_letter_has_a_drawing_of_its_own():
    owners = {}
    for letter in "黒" + ASCII + LATIN:
        owners.setdefault(drawn(letter), []).append(unicodedata.name(letter, letter))
    assert [names for names in owners.values() if len(names) > 1] == [
        ["LATIN SMALL LETTER S", "LATIN SMALL LETTER LONG S"],
        ["LATIN CAPITAL LETTER ETH", "LATIN CAPITAL LETTER D WITH STROKE"],
    ]


@pytest.mark.parametrize(
    ("accented", "plain", "side"), [("É", "E", 1), ("ü", "u", 1), ("ç", "c", -1)]
)
def test_an_accent_is_added_to_its_letter(accented, plain, side):
    letter, whole = (glyph(each)[0].points for each in (plain, accented))
    assert np.array_equal(whole[: len(letter)], letter)
    assert (side * whole[len(letter) :, 1]).min() >= (side * letter[:, 1]).max()


def test_any_letter_stays_within_the_box_that_a_pdf_gives_it():
    for letter in map(chr, [*range(0x500), *range(0x1E00, 0x2200, 3), 0xFB03, 0xFDFA, 0x1F600]):
        strokes, advance = glyph(letter)
        assert advance > 0
        if len(strokes):
            (left, bottom), (right, top) = strokes.bounds()
            assert -1.5 <= left <= right <= advance + 1.5 and -4.5 <= bottom <= top <= 14.5, letter


def test_text_is_as_wide_as_it_is_said_to_be():
    assert not len(text_paths("", 3)) and not len(text_paths(" ", 3))
    right = text_paths("Łódź 黒檀 H", CAPITAL).bounds()[1, 0]
    assert text_width("Łódź 黒檀 H", CAPITAL) == pytest.approx(right + 1.2)
