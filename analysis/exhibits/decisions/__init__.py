"""Robustness, measures and comparisons in words, tables and charts."""
