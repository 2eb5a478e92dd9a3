"""Line work for a cutter: the edge graph, slivers, tabs, the route and loose pieces.

May import `shape` and what lies below it.
"""
