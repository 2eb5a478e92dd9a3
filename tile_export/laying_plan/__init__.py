"""The pages of a laying plan, which shows where each piece of a floor goes.

May import `printing` and what lies below it.
"""
