"""Exact tilings: coordinates, the substitution and windows. Lengths are in tile edges.

May import `geometry`.
"""
