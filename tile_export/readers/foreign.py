"""The former name of `file_kinds`."""

from .file_kinds import DXF_OPENING, advice_for_name

__all__ = ["DXF_OPENING", "advice_for_name"]
