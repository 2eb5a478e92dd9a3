"""The HTML of one setting, from its declaration."""

from collections.abc import Callable, Iterable
from html import escape

from ..design.palettes import PALETTES
from ..options.colours import COLOUR, STROKE
from ..options.value_types import FILE, FLAG
from . import labels
from .settings import PAGE_OPTIONS, key

_DEEPEST = 0.67
# Icons, as SVG path data.
_SHAPES = {
    "rectangle": "M2 5h16v10H2z",
    "circle": "M3 10a7 7 0 1 0 14 0a7 7 0 1 0-14 0",
    "hexagon": "M2 10l4-7h8l4 7l-4 7H6z",
    "room": "M3 3h8v6h6v8H3z",
    "file": "M5 2h7l4 4v12H5zM12 2v4h4",
}
_TURN = "M16 11a6 6 0 1 1-6-6h4M11 2l3 3l-3 3"
_TYPED = {"type": "text", "autocomplete": "off", "spellcheck": "false", "autocapitalize": "off"}


def tag(tag: str, content: str | None = "", /, **attributes: object) -> str:
    """`content` is HTML, or None for an element that has none. Attributes are text."""
    pairs = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{escape("" if value is True else str(value))}"'
        for name, value in attributes.items()
        if value is not None and value is not False
    )
    return f"<{tag}{pairs}>" + ("" if content is None else f"{content}</{tag}>")


def button(content: str, **attributes: object) -> str:
    return tag("button", content, type="button", **attributes)


def picture(name: str) -> str:
    return tag("img", None, data_src=f"pictures/{name}", alt="", width=64, height=64)


def _icon(path: str) -> str:
    return tag("svg", tag("path", d=path), class_="icon", viewBox="0 0 20 20", aria_hidden="true")


def _row(*content: str) -> str:
    return tag("div", "".join(content), class_="row")


def _own(name: str) -> dict[str, str]:
    word = key(name)
    return {"id": f"set-{word}", "name": word, "aria_describedby": f"note-{word} help-{word}"}


def _swatch(colours: Iterable[str]) -> str:
    bars = [tag("rect", x=x, width=1.05, height=1, fill=each) for x, each in enumerate(colours)]
    box = f"0 0 {len(bars)} 1"
    return tag("svg", "".join(bars), viewBox=box, preserveAspectRatio="none", aria_hidden="true")


def _values(name: str) -> list[str]:
    """What there is to choose from. An empty value leaves the option out."""
    option = PAGE_OPTIONS[name]
    return ["", *option.type.names] if option.default is None else list(option.type.names)


def _choices(name: str) -> str:
    """Radio buttons that show what they choose."""
    choices = []
    for value in _values(name):
        shown = _swatch(PALETTES[value]) if name == "palette" else picture(f"{name}-{value}")
        radio = tag("input", None, type="radio", name=key(name), value=value)
        text = tag("span", escape(labels.value_label(name, value)))
        choices.append(tag("label", radio + shown + text))
    return tag("div", "".join(choices), class_="choices")


def _other(name: str, hint: str) -> str:
    """A box for a value that none of the choices has."""
    return tag("input", None, data_other=key(name), placeholder=hint, aria_label=hint, **_TYPED)


def _chooser(name: str) -> str:
    """A hidden file chooser, which opens with the button before it."""
    return tag("input", None, type="file", data_upload=key(name), hidden=True)


def _file(name: str) -> str:
    choose = button("File…", aria_label=f"File for {labels.label(name).lower()}")
    return tag("span", choose + _chooser(name), class_="upload")


def _options(name: str, values: Iterable[str]) -> str:
    return "".join(tag("option", escape(labels.value_label(name, v)), value=v) for v in values)


def _box(name: str, *beside: str, blank: str | None = None) -> str:
    """A text box. It offers any names that the option has, and while empty shows its default."""
    option = PAGE_OPTIONS[name]
    listed = f"known-{key(name)}" if option.type.names else None
    known = tag("datalist", _options(name, option.type.names), id=listed) if listed else ""
    shown = option.default if option.default and not option.cases else blank
    box = tag("input", None, placeholder=shown, list=listed, **_own(name), **_TYPED)
    return _row(box, known, *beside)


def _menu(name: str) -> str:
    return tag("select", _options(name, _values(name)), **_own(name))


def _depth(name: str) -> str:
    slider = tag("input", None, type="range", min=0, max=_DEEPEST, step=0.01, **_own(name))
    return _row(slider, tag("output", for_=_own(name)["id"]))


def _curve(name: str) -> str:
    draw = button("Draw your own", id="draw", aria_expanded="false", aria_controls="editor")
    return _choices(name) + _row(draw, _other(name, "Or a file"), _file(name))


def _palette(name: str) -> str:
    typed = _row(_other(name, "Or type them: navy, #e63946"), button("Add one", id="add-colour"))
    own = button("Use the photo's own", id="own-colours", data_set="palette=", hidden=True)
    return _choices(name) + tag("div", id="colours") + typed + own


def _sheet(name: str) -> str:
    """A box under a button for each shape, and one to turn it."""
    buttons = [button(_icon(_SHAPES[shape]) + shape.title(), data_shape=shape) for shape in _SHAPES]
    shapes = "".join(buttons) + _chooser(name)
    turn = button(_icon(_TURN) + "Turn", id="turn")
    group = tag("div", shapes, id="shapes", class_="segments", role="group", aria_label="Shape")
    return group + _box(name, turn) + tag("div", id="walls", role="group", aria_label="Walls")


#: The controls that do not follow from the type of their value.
_SPECIAL: dict[str, Callable[[str], str]] = {
    "clip": _sheet,
    "depth": _depth,
    "curve": _curve,
    "color": _choices,
    "palette": _palette,
    "tiling": lambda name: _row(_menu(name), _other(name, "Or a:b")),
    "seed": lambda name: _box(name, button("Another", id="another")),
    "motif": lambda name: _box(name, _file(name), button("Blank tile", id="blank")),
}


def _control(name: str) -> str:
    kind = PAGE_OPTIONS[name].type
    if name in _SPECIAL:
        return _SPECIAL[name](name)
    if kind is FLAG:
        return tag("input", None, type="checkbox", value="true", **_own(name))
    if kind.closed:
        return _menu(name)
    if kind is FILE:
        remove = button("Remove", data_set=f"{key(name)}=")
        return _box(name, _file(name), remove, blank="Drop one on the page")
    if kind in (COLOUR, STROKE):
        about = f"Pick the {labels.label(name).lower()}"
        return _box(name, tag("input", None, type="color", data_other=key(name), aria_label=about))
    return _box(name)


def field(name: str) -> str:
    option, word, control = PAGE_OPTIONS[name], key(name), _control(name)
    title, grouped = escape(labels.label(name)), 'type="radio"' in control
    head = tag("legend", title) if grouped else tag("label", title, for_=f"set-{word}")
    _, hint, in_inches = labels.words(name)
    notes = tag("p", escape(hint), class_="help", id=f"help-{word}", data_inches=in_inches)
    notes += tag("p", class_="note", id=f"note-{word}")
    has_one_length = option.type.has_lengths and isinstance(option.value, float)
    return tag(
        "fieldset" if grouped else "div",
        (control + head if option.type is FLAG else head + control)
        + tag("div", notes, class_="notes"),
        class_="field switch" if option.type is FLAG else "field",
        data_field=word,
        data_default=None if option.type is FLAG else option.default,
        data_default_mm=option.value if has_one_length and not option.cases else None,
        data_lengths=option.type.has_lengths,
    )
