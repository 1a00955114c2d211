"""The Report step, and the downloads of single charts and tables."""
