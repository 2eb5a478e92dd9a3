"""Aperiodic Tile(1,1) and Specter tilings as SVG, DXF and PDF.

The names here are the public interface. The modules beneath may change.
"""

from .api import Patch, export, list_templates, supertile, tile_count
from .errors import RequestError, WriteError
from .report import Report

__version__ = "0.1.0"

__all__ = [
    "Patch",
    "Report",
    "RequestError",
    "WriteError",
    "export",
    "list_templates",
    "supertile",
    "tile_count",
]
