"""The Python door, and the order of the steps that every door takes.

May import any folder but the other doors.
"""
