"""The CSS cascade, and the values of paint properties."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2
from tinycss2.color4 import parse_color

from ... import limits
from ...diagnostics import Diagnostic, diagnostic
from ..artwork import Paint
from .lengths import factor

Style = Mapping[str, str]
_Declarations = list[tuple[str, str, bool]]

_INHERITED = {
    "fill", "fill-opacity", "fill-rule", "stroke", "stroke-opacity", "stroke-width", "color",
    "clip-rule", "visibility", "text-anchor", "stroke-linecap", "stroke-linejoin",
    "stroke-dasharray",
}  # fmt: skip
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)")
_LONGEST_VALUE = 2000
#: Paint that is fainter than this cannot be seen.
FAINT = 0.02
EXTERNAL_STYLES = diagnostic(
    "external-styles", None, "{file} takes styles from another file, which is not read."
)


def _declarations(content: object) -> _Declarations:
    return [
        (each.lower_name, tinycss2.serialize(each.value).strip(), each.important)
        for each in tinycss2.parse_blocks_contents(content, skip_comments=True)
        if each.type == "declaration"
    ]


_inline = lru_cache(maxsize=1024)(_declarations)


def _rules(
    nodes: Iterable[tinycss2.ast.Node], warnings: list[Diagnostic]
) -> Iterator[tinycss2.ast.Node]:
    """The rules that apply on a plain, light screen."""
    for node in nodes:
        if node.type == "qualified-rule":
            yield node
        elif node.type == "at-rule" and node.lower_at_keyword in ("media", "layer"):
            query = tinycss2.serialize(node.prelude).lower()
            plain = re.search(r"(^|,)\s*(only\s+)?(all|screen|\([\w-]+:\s*light\))?\s*(,|$)", query)
            if node.content and (plain or node.lower_at_keyword == "layer"):
                yield from _rules(tinycss2.parse_rule_list(node.content), warnings)
        elif node.type == "at-rule" and re.match("(?is)@import(?!.*font)", node.serialize()):
            warnings.append(EXTERNAL_STYLES)


def _sizes(root: Element) -> tuple[int, int, Counter[str]]:
    """The tree's depth, its widest family, and how often each id, class and tag occurs."""
    depth, widest, level, keys = 0, 0, [root], Counter[str]()
    while level:
        for element in level:
            classes = [f".{name}" for name in element.get("class", "").split()]
            keys.update([element.tag, "*", f"#{element.get('id')}", *classes])
        depth, widest = depth + 1, max(widest, *map(len, level))
        level = [child for element in level for child in element]
    return depth, widest, keys


def _check_work(work: float) -> None:
    if work > limits.CSS_WORK:
        raise ValueError("its style sheets are past the limit of work. Save it without CSS")


def _matcher(root: Element, warnings: list[Diagnostic]) -> cssselect2.Matcher | None:
    """A matcher for the file's style sheets. Refuses selectors that would take too long."""
    sheets = [each for each in root.iter("style") if each.get("media", "").strip() != "print"]
    text = "\n".join(each.text or "" for each in sheets)
    # Embedded fonts are most of a large style sheet, and of no use here.
    text = re.sub(r"base64,[\w+/=\s]+", "", text)
    if not text.strip():
        return None
    matcher, work = cssselect2.Matcher(), 10.0 * len(text)
    _check_work(work)
    depth, widest, keys = _sizes(root)
    for rule in _rules(tinycss2.parse_stylesheet(text), warnings):
        try:
            selectors = cssselect2.compile_selector_list(rule.prelude)
        except cssselect2.SelectorError:
            continue
        source = tinycss2.serialize(rule.prelude).strip()
        ups = max(len(re.findall(r"[^\s>+~]\s+(?=[^\s>+~])", each)) for each in source.split(","))
        sideways = min(len(re.findall("~|of-type|:has| of ", source)), 9)
        declarations = _declarations(rule.content)
        for selector in selectors:
            key = selector.lower_local_name or "*"
            key = f".{selector.class_name}" if selector.class_name else key
            tried = keys[f"#{selector.id}" if selector.id else key]
            search = math.comb(depth + min(ups, 30), min(ups, 30)) * widest**sideways
            work += 200 + tried * (search + len(declarations))
            if selector.pseudo_element is None:
                matcher.add_selector(selector, declarations)
        _check_work(work)
    return matcher


class Cascade:
    """The style of each element of a tree."""

    def __init__(self, root: Element, warnings: list[Diagnostic]) -> None:
        self._matcher = _matcher(root, warnings)
        self._wrappers = {}
        if self._matcher:
            tree = cssselect2.ElementWrapper.from_xml_root(root).iter_subtree()
            self._wrappers = {each.etree_element: each for each in tree}
        self._own: dict[Element, Style] = {}

    def own(self, element: Element) -> Style:
        """An element's own style: attributes, style sheets, `style` and !important, in turn."""
        if element not in self._own:
            matches = self._matcher.match(self._wrappers[element]) if self._matcher else ()
            declared = [each for *_, declarations in matches for each in declarations]
            declared += _inline(element.get("style", ""))
            style = {name: value.strip() for name, value in element.attrib.items()}
            for name, value, _ in sorted(declared, key=lambda each: each[2]):
                if name not in ("fill", "stroke") or _is_paint(value):
                    style[name] = value
            self._own[element] = style
        return self._own[element]

    def computed(self, element: Element, parent: Style) -> Style:
        style = {name: parent[name] for name in parent if name in _INHERITED or name[:2] == "--"}
        own = self.own(element)
        for name in sorted(own, key=lambda name: name[:2] != "--"):
            value = own[name]
            if "var(" in value:
                value = _VARIABLE.sub(
                    lambda found: style.get(found[1].lower(), found[2] or "")[:_LONGEST_VALUE],
                    value[:_LONGEST_VALUE],
                ).strip()
            if value == "inherit" or (name == "color" and value.lower() == "currentcolor"):
                value = parent.get(name, "")
            if value in ("", "unset") or (name in ("fill", "stroke") and not _is_paint(value)):
                continue
            if value == "initial":
                style.pop(name, None)
            elif len(style) < 500 or name[:2] != "--":
                style[name] = value
        return style


def keyword(style: Style, name: str) -> str:
    return style.get(name, "").lower()


def opacity(style: Style, name: str) -> float:
    try:
        return min(max(factor(style.get(name, "1")), 0.0), 1.0)
    except ValueError:
        return 1.0


def reference(text: str) -> str | None:
    """What a url(...) names."""
    found = re.match(r"""(?i)url\(\s*['"]?([^'")]*)""", text)
    return found[1].strip() if found else None


@lru_cache(maxsize=1024)
def colour(text: str) -> tuple[Paint, float] | None:
    """A colour and its opacity, or None if the text is no colour."""
    tokens = tinycss2.parse_component_value_list(text[:200].strip())
    if tokens and tokens[0].type == "function" and tokens[0].lower_name == "light-dark":
        return colour(tinycss2.serialize(tokens[0].arguments))
    found = parse_color(tokens[0]) if tokens else None
    if found is None or isinstance(found, str):
        return None
    try:
        channels = found.to("srgb").coordinates
    except NotImplementedError:
        channels = (0.5, 0.5, 0.5)
    return Paint(*(value or 0.0 for value in channels)), found.alpha


def _is_paint(text: str) -> bool:
    words = r"(?i)none|currentcolor|inherit|initial|unset|(url|var)\("
    return bool(re.match(words, text) or colour(text))
