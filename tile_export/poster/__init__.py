"""Colourings, palettes, crop marks and home-printer pages."""
