"""The former name of `curve`."""

from .curve import read_path_data

__all__ = ["read_path_data"]
