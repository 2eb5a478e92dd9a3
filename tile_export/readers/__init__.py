"""Users' files, read within limits: text, and drawings as sheets and edge curves.

A drawing is read in two steps. `svg` or `dxf` resolves it to an `Artwork`, a flat list of painted
paths, and `paint` works on that list alone. Faults raise ValueError, to which `shapes` adds the
file's name. May import `shape` and what lies below it.
"""
