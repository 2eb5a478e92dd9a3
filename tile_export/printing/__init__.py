"""What goes on paper: printer's marks, and a poster split over pages.

May import `design` and what lies below it.
"""
