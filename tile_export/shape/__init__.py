"""Edge curves, sheet outlines and clipping."""
