"""Points, paths, pages of layers, and typed helpers over Shapely. It knows nothing of tiles.

Imports no other folder.
"""
