"""Draw: a `Plan` becomes pages and a report, in memory.

May import `plan` and what lies below it, but not `options`.
"""
