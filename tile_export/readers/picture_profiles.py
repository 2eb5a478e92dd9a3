"""Colour spaces that a picture names without embedding them, as ICC profiles.

With these, every picture is converted to sRGB in the same way.
"""

import struct

import numpy as np

from ..geometry.colour import LINEAR
from ..geometry.plane import Floats

#: The x and y of white, red, green and blue, in the order of PNG's cHRM chunk.
Chromaticities = tuple[float, ...]

_D65 = (0.3127, 0.3290)
_SRGB = (*_D65, 0.64, 0.33, 0.30, 0.60, 0.15, 0.06)
_ADOBE_RGB = (*_D65, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06)
# Primaries and transfer functions by their numbers in ITU-T H.273, which is also called CICP.
_PRIMARIES = {
    9: (*_D65, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046),  # BT.2020
    11: (0.314, 0.351, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06),  # DCI-P3
    12: (*_D65, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06),  # Display P3
}
_GAMMAS = {4: 2.2, 5: 2.8, 8: 1.0, 17: 2.6}
_PQ, _HLG = 16, 18
HDR_TRANSFERS = (_PQ, _HLG)

_SIGNAL = np.arange(256) / 255
# The white of ICC's connection space, and the matrix with which colours are adapted to it.
_D50 = np.array([0.9642, 1.0, 0.8249])
_BRADFORD = np.array(
    [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]]
)


def _fixed_point(values: Floats) -> bytes:
    return np.round(values * 65536).astype(">i4").tobytes()


def _profile(chromaticities: Chromaticities, light: Floats) -> bytes:
    """A matrix profile. `light` is what each of a channel's 256 steps stands for."""
    x, y = np.reshape(chromaticities, (4, 2)).T
    xyz = np.array([x, y, 1 - x - y])
    white, primaries = xyz[:, 0] / y[0], xyz[:, 1:]
    to_xyz = primaries * np.linalg.solve(primaries, white)
    gains = np.diag((_BRADFORD @ _D50) / (_BRADFORD @ white))
    red, green, blue = np.linalg.solve(_BRADFORD, gains @ _BRADFORD @ to_xyz).T
    colours = {b"wtpt": _D50, b"rXYZ": red, b"gXYZ": green, b"bXYZ": blue}
    tags = {name: b"XYZ \0\0\0\0" + _fixed_point(each) for name, each in colours.items()}
    steps = np.round(light.clip(0, 1) * 65535).astype(">u2")
    curve = struct.pack(">4s4xI", b"curv", len(steps)) + steps.tobytes()
    tags |= dict.fromkeys((b"rTRC", b"gTRC", b"bTRC"), curve)
    table, offset = struct.pack(">I", len(tags)), 132 + 12 * len(tags)
    for name, tag in tags.items():
        table += struct.pack(">4sII", name, offset, len(tag))
        offset += len(tag)
    header = struct.pack(">I4xI12s12x4s28x", offset, 0x02100000, b"mntrRGB XYZ ", b"acsp")
    return (header + _fixed_point(_D50)).ljust(128, b"\0") + table + b"".join(tags.values())


def adobe_rgb() -> bytes:
    return _profile(_ADOBE_RGB, _SIGNAL ** (563 / 256))


def from_gamma(gamma: float | None, chromaticities: Chromaticities | None) -> bytes:
    """From PNG's gAMA and cHRM chunks. Programs write a gamma of 1/2.2 when they mean sRGB."""
    light = _SIGNAL ** (1 / gamma) if gamma and abs(gamma - 1 / 2.2) > 0.01 else LINEAR
    return _profile(chromaticities if chromaticities and all(chromaticities) else _SRGB, light)


def _hdr_light(transfer: int) -> Floats:
    """By the formulas of ITU-R BT.2100, with 1 for the white of paper, as BT.2408 places it."""
    if transfer == _PQ:
        root = _SIGNAL ** (1 / 78.84375)
        share = ((root - 0.8359375).clip(0) / (18.8515625 - 18.6875 * root)) ** (16384 / 2610)
        return np.asarray(share * 10_000 / 203)
    upper = (np.exp((_SIGNAL - 0.55991073) / 0.17883277) + 0.28466892) / 12
    return np.asarray((np.where(_SIGNAL <= 0.5, _SIGNAL**2 / 3, upper) / 0.265) ** 1.2)


def from_cicp(primaries: int, transfer: int) -> bytes:
    """From the numbers in HEIC, AVIF and PNG. Those not listed here are sRGB, or close to it."""
    light = _SIGNAL ** _GAMMAS[transfer] if transfer in _GAMMAS else LINEAR
    light = _hdr_light(transfer) if transfer in HDR_TRANSFERS else light
    return _profile(_PRIMARIES.get(primaries, _SRGB), light)
