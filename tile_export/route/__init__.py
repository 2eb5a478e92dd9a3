"""The beam's route: the graph of shared lines, tabs, and the order of the cuts.

May import `shape` and what lies below it.
"""
