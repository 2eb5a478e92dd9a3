"""The package keeps the shape that docs/development.md describes."""

import ast
import re
from importlib.util import resolve_name
from pathlib import Path

import tile_export

PACKAGE = Path(tile_export.__file__).parent
SOURCES = sorted(PACKAGE.rglob("*.py"))
# Imports point from left to right.
ORDER = (
    "cli web api output plan options products exporters motifs laying_plan printing "
    "nesting design route readers shape tiling geometry"
)


def imported_folders():
    """Pairs of folders, of which the first imports the second."""
    for path in SOURCES:
        folders = path.relative_to(PACKAGE).parts[:-1]
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if folders and isinstance(node, ast.ImportFrom) and node.level:
                package = ".".join(["tile_export", *folders])
                module = resolve_name("." * node.level + (node.module or ""), package)
                for alias in node.names:
                    target = f"{module}.{alias.name}".split(".")[1]
                    if (PACKAGE / target).is_dir():
                        yield folders[0], target


def test_imports_point_one_way():
    rank = ORDER.split().index
    assert {(a, b) for a, b in imported_folders() if rank(a) > rank(b)} == set()


def test_nothing_after_planning_sees_the_options():
    assert {a for a, b in imported_folders() if b == "options"}.isdisjoint({"products", "output"})


def test_exporters_know_geometry_alone():
    assert {b for a, b in imported_folders() if a == "exporters"} == {"exporters", "geometry"}


def test_the_root_stays_small_and_geometry_typed():
    assert len(list(PACKAGE.glob("*.py"))) <= 6
    assert sum(len(re.findall(r"\bAny\b", path.read_text("utf-8"))) for path in SOURCES) <= 20
