"""Parse: flags, job files and Python arguments become one `Job`, which is what the user said.

The declarations take their choices from the tables of the folders below, and may import any.
"""
