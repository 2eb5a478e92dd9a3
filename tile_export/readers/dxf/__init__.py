"""A DXF file, text or binary, as lines in millimetres. Nothing outside the file is read."""
