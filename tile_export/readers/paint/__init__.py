"""Paint an `Artwork` with Shapely, and find the sheet that it shows.

Vertices are never moved where nothing needs mending, since the patch depends on them.
"""
