"""Paint an `Artwork` with Shapely, and find the sheet that it shows.

`features` sorts the visible shapes into fills and lines, `lines` chains the open ones, and
`default_sheet` nests the outlines into a sheet with holes. `areas` numbers the faces between the
same lines, `painting` selects among them, and `checks` compares the result with the drawing.
All of them share a `canvas`, and the helpers in `measures`.

A vertex is moved only to repair something: the sheet's convex hull decides which tiles cover it,
and people recut lost pieces from the same file.
"""
