"""Find the layers that a user names."""

from collections.abc import Iterable

from ..diagnostics import did_you_mean


def _alike(wanted: str, known: list[str]) -> list[str]:
    return [name for name in known if name.strip().casefold() == wanted.strip().casefold()]


def choose_layers(wanted: str | None, names: Iterable[str]) -> set[str]:
    """In the file's own spelling. Commas part several names, unless one layer has them all."""
    if wanted is None:
        return set()
    known = list(dict.fromkeys(names))
    several = [] if _alike(wanted, known) else list(filter(None, map(str.strip, wanted.split(","))))
    return {_choose(each, known) for each in several or [wanted]}


def _choose(wanted: str, known: list[str]) -> str:
    if alike := _alike(wanted, known):
        return wanted if wanted in alike else alike[0]
    if not known:
        raise ValueError("it has no layers. Leave out --clip-layer")
    listed = ", ".join(repr(name[:60]) for name in known[:40]) + ", …" * (len(known) > 40)
    raise ValueError(
        f"it has no layer {wanted!r}.{did_you_mean(wanted, known)} Its layers are {listed}"
    )
