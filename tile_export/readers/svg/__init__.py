"""An SVG file as paths in millimetres. Nothing outside the file is read."""
