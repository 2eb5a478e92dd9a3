from hypothesis import strategies as st

CURVES = ["straight", "bump", "wave", "arc", "jigsaw"]

turns = st.sampled_from([0, 30, 45, 90]) | st.floats(-180, 180).map(lambda deg: round(deg, 2))


@st.composite
def sheets(draw, least=2, most=140, curves=CURVES):
    """Options for a rectangular sheet, with sides in tenths of a mm."""
    width, height = (draw(st.integers(10 * least, 10 * most)) / 10 for _ in "wh")
    return {
        "clip": (width, height),
        "edge": draw(st.sampled_from([4, 5.5, 7])),
        "seed": draw(st.none() | st.integers(0, 10**6)),
        "rotate": draw(turns),
        "mirror": draw(st.booleans()),
        "curve": draw(st.sampled_from(curves)),
    }
