"""The design as a set of pieces, and those pieces laid out in place, loose or on stock.

May import `cutting` and what lies below it.
"""
