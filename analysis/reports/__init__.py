"""The report of a run: an outline that knows no format, and its writers."""
