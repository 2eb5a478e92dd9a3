"""Find the layer that a user names."""

from collections.abc import Iterable

from ..errors import nearest


def choose_layer(wanted: str, names: Iterable[str]) -> str:
    """The file's own spelling of the name."""
    known = list(dict.fromkeys(names))
    alike = [name for name in known if name.strip().casefold() == wanted.strip().casefold()]
    if alike:
        return wanted if wanted in alike else alike[0]
    if not known:
        raise ValueError("it has no layers. Leave out --clip-layer")
    listed = ", ".join(repr(name[:60]) for name in known[:40]) + ", …" * (len(known) > 40)
    raise ValueError(f"it has no layer {wanted!r}.{nearest(wanted, known)} Its layers are {listed}")
