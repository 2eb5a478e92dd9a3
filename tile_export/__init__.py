"""Aperiodic Tile(1,1) and Specter tilings as SVG, DXF and PDF.

The names here are the public interface. The modules beneath may change.
"""

from .api.entry_points import export, list_templates, render
from .api.patch import Patch, supertile, tile_count
from .api.rendering import Rendering
from .diagnostics import RequestError, WriteError
from .products.report import Report

__version__ = "0.1.0"

__all__ = [
    "Patch",
    "Rendering",
    "Report",
    "RequestError",
    "WriteError",
    "export",
    "list_templates",
    "render",
    "supertile",
    "tile_count",
]
