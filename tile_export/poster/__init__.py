"""Colourings, palettes, crop marks and home-printer pages.

May import `shape` and what lies below it.
"""
