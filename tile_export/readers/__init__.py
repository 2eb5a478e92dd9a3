"""Users' files, read within limits: text, pictures, and drawings as sheets, curves and motifs.

A drawing is read in two steps. `svg`, `dxf` or `trace` resolves it to an `Artwork`, a flat list of
painted paths, and `paint` works on that list alone. Errors do not name the file or its option:
`textfile.file_errors` adds those. May import `shape` and what lies below it.
"""
