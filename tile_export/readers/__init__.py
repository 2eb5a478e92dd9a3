"""Users' files, read within limits: text, and drawings as sheets and edge curves.

May import `shape` and what lies below it.
"""
