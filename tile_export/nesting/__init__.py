"""Nesting: place parts on sheets of material, turned as needed and never mirrored.

`sheets.py` nests a whole design. Whole tiles are packed in repeated `patterns.py`, by a lattice, a
beam search or a patch of the tiling, and other parts by `bottom_left_fill.py`. Points are complex
numbers, and a turn is a factor of length 1. May import `design` and what lies below it.
"""
