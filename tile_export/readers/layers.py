"""Find the layers that a user names."""

from collections.abc import Iterable
from difflib import get_close_matches

from ..diagnostics import Refusal, leave_out, use


def _alike(wanted: str, known: list[str]) -> list[str]:
    return [name for name in known if name.strip().casefold() == wanted.strip().casefold()]


def choose_layers(wanted: str | None, names: Iterable[str]) -> set[str]:
    """The wanted layers as the file spells them. Commas separate names, unless part of a name."""
    if wanted is None:
        return set()
    known = list(dict.fromkeys(names))
    several = [] if _alike(wanted, known) else list(filter(None, map(str.strip, wanted.split(","))))
    names = several or [wanted]
    if unknown := [name for name in names if not _alike(name, known)]:
        raise _no_such_layer(unknown[0], names, known)
    return {name if name in known else _alike(name, known)[0] for name in names}


def _no_such_layer(unknown: str, wanted: list[str], known: list[str]) -> Refusal:
    if not known:
        return Refusal("no-layers", None, "it has no layers.", leave_out("clip_layer"))
    closest = [_alike(name, known) or get_close_matches(name, known, n=1) for name in wanted]
    respelt = [use(clip_layer=",".join(each[0] for each in closest))] if all(closest) else []
    listed = ", ".join(repr(name[:60]) for name in known[:40])
    listed += ", …" if len(known) > 40 else ""
    text = "it has no layer {layer}. Its layers are {layers}."
    remedies = *respelt, leave_out("clip_layer")
    return Refusal("no-such-layer", None, text, *remedies, layer=repr(unknown), layers=listed)
