"""Tiles in millimetres: edge curves, sheet outlines and clipping.

May import `tiling` and `geometry`.
"""
